# cmake -DFILES=... -DOUTPUT=... -P cmake/embed.cmake: defines source_files() of cli/html/sources.hpp.
set(entries "")
foreach(file IN LISTS FILES)
  file(READ ${file} text)
  string(APPEND entries "{\"${file}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"cli/html/sources.hpp\"
std::span<const qmpc::cli::SourceFile> qmpc::cli::source_files() {
static const SourceFile files[]{\n${entries}};
return files;
}\n")
