# Writes model_version.cpp, from VERSION and a hash of the files in SOURCES.
set(hash "")
foreach(source IN LISTS SOURCES)
  file(SHA256 ${source} source_hash)
  string(SHA256 hash "${hash}${source_hash}")
endforeach()
string(SUBSTRING ${hash} 0 16 hash)
file(WRITE model_version.cpp "namespace farsim {\nconst char* model_version() { return \"${VERSION}+${hash}\"; }\n}\n")
