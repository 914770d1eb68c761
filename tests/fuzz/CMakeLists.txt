# libFuzzer's targets. Each keeps what it has learnt in a corpus folder here.

set(PUMICE_FUZZ_SECONDS 60 CACHE STRING "How long each fuzzer runs")
set(extensions ${PROJECT_SOURCE_DIR}/src/api/extensions.txt)
add_custom_command(
    OUTPUT gl_call_table.h
    COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_SOURCE_DIR}/src/api
            ${PUMICE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/gl_calls.py ${PUMICE_GL_XML} ${extensions} gl_call_table.h
    DEPENDS gl_calls.py ${extensions})
add_custom_target(pumice_test_headers DEPENDS gl_call_table.h)
add_custom_target(pumice_fuzzers)

foreach(name gl_calls pixels s3tc attribute_lists options settings cache_file)
    add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${name}.c ${PUMICE_OBJECTS})
    add_dependencies(fuzz_${name} pumice_test_headers ${PUMICE_LAYER_TARGETS})
    add_dependencies(pumice_fuzzers fuzz_${name})
    target_include_directories(fuzz_${name} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
    target_compile_options(fuzz_${name} PRIVATE -Wno-unused-parameter)
    target_link_libraries(fuzz_${name} PRIVATE pumice_headers ${PUMICE_SYSTEM_LIBRARIES})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    if(PUMICE_SANITIZE MATCHES fuzzer)
        file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/corpus/${name})
        pumice_test(fuzz/${name} ENVIRONMENT PUMICE_VALIDATE=0 XDG_CACHE_HOME=/dev/null
            COMMAND fuzz_${name} -seed=1 -max_total_time=${PUMICE_FUZZ_SECONDS} -max_len=1024 -len_control=0 -timeout=60 -rss_limit_mb=8192
                    -print_final_stats=1 corpus/${name})
        set_tests_properties(fuzz/${name} PROPERTIES TIMEOUT 0)
    endif()
endforeach()
