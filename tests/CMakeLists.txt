# docs/testing.md says what each folder checks.

set(PUMICE_REFERENCE_DIR ${CMAKE_CURRENT_BINARY_DIR}/reference CACHE PATH "Where Mesa leaves its pictures")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
include_directories(${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR})
add_link_options(-fno-lto) # or each test that links the library's objects would compile them again

file(MAKE_DIRECTORY ${PUMICE_REFERENCE_DIR})

string(REPLACE "arm64" "aarch64" processor ${CMAKE_SYSTEM_PROCESSOR})
set(lavapipe VK_ICD_FILENAMES=/usr/share/vulkan/icd.d/lvp_icd.${processor}.json)
set(swiftshader VK_ICD_FILENAMES=/usr/lib/chromium/vk_swiftshader_icd.json)
set(disguise_folder ${CMAKE_CURRENT_BINARY_DIR}/disguise)
set(everywhere
    XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache TEST_REFERENCE_DIR=${PUMICE_REFERENCE_DIR} PYTHONDONTWRITEBYTECODE=1
    XDG_CONFIG_HOME=${CMAKE_CURRENT_BINARY_DIR}/no-settings
    LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.txt:print_suppressions=0
    TSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/races.txt)
if(NOT CMAKE_CROSSCOMPILING)
    list(APPEND everywhere PUMICE_VALIDATE=1)
endif()

# No pipeline cache can be made with this, so a test builds its own pipelines.
set(cold XDG_CACHE_HOME=/dev/null MESA_SHADER_CACHE_DIR=${CMAKE_CURRENT_BINARY_DIR}/cache)

# pumice_test(NAME [ENVIRONMENT ...] COMMAND ...) runs on lavapipe unless told otherwise. It fails on any message of the
# validation layer, and when that layer is missing.
function(pumice_test name)
    cmake_parse_arguments(PARSE_ARGV 1 test "" "" "ENVIRONMENT;COMMAND")
    add_test(NAME ${name} COMMAND ${test_COMMAND})
    set(environment ${everywhere} ${lavapipe} ${test_ENVIRONMENT})
    set_tests_properties(${name} PROPERTIES
        ENVIRONMENT "${environment}" TIMEOUT 1500 FAIL_REGULAR_EXPRESSION "pumice: (the )?validation")
endfunction()

if(PUMICE_SANITIZE)
    add_library(test_resident OBJECT support/resident.c)
    link_libraries(test_resident)
    add_link_options(LINKER:--export-dynamic-symbol=dlclose)
endif()

add_subdirectory(fuzz)
if(PUMICE_SANITIZE MATCHES fuzzer)
    return()
endif()

add_library(test_support STATIC support/test.c)
target_link_libraries(test_support PUBLIC cmocka m)

add_subdirectory(unit)
if(NOT CMAKE_CROSSCOMPILING)
    add_subdirectory(device/disguise)
endif()
add_subdirectory(gl)

file(GLOB_RECURSE bench_sources CONFIGURE_DEPENDS bench/*.c)
add_executable(pumice_bench ${bench_sources})
target_compile_options(pumice_bench PRIVATE -Wno-unused-parameter)
target_link_libraries(pumice_bench PRIVATE GL X11 m pthread)
if(NOT CMAKE_CROSSCOMPILING)
    add_subdirectory(device)
endif()
if(NOT CMAKE_CROSSCOMPILING AND NOT PUMICE_SANITIZE)
    add_executable(renderdoc_frame renderdoc/frame.c support/picture.c support/interleaved.c)
    target_compile_definitions(renderdoc_frame PRIVATE TEST_THROUGH_PUMICE_H)
    target_link_libraries(renderdoc_frame PRIVATE pumice test_support)

    # Debian's own Python is the one that has RenderDoc's module.
    set(python /usr/bin/python3 -m unittest)
    set(product PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR} TEST_BUILD_DIR=${PROJECT_BINARY_DIR} TEST_GL_XML=${PUMICE_GL_XML})
    foreach(name launcher getting_in settings process symbols toolkits wayland install android)
        pumice_test(product/${name} ENVIRONMENT ${product} COMMAND ${python} product.test_${name})
    endforeach()
    pumice_test(unit/generator ENVIRONMENT ${product} COMMAND ${python} unit.test_generator)
    pumice_test(renderdoc/captures ENVIRONMENT ${product} PUMICE_VALIDATE=0
        COMMAND ${python} discover --start-directory ${CMAKE_CURRENT_SOURCE_DIR}/renderdoc)
    set_tests_properties(product/install product/android PROPERTIES COST 50)
endif()
