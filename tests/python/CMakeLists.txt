# An interpreter cannot load a library that was built with the sanitizers.
if(FARSIM_SANITIZERS)
  return()
endif()
find_program(FARSIM_PYTHON python3 HINTS /usr/bin DOC "The Python of the tests; Debian's has Debian's packages" REQUIRED)

# A test of another package shows as skipped where that is missing.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
foreach(script IN LISTS scripts)
  string(REPLACE _test.py "" name python_${script})
  add_test(NAME ${name} COMMAND ${FARSIM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python SKIP_RETURN_CODE 77)
endforeach()
