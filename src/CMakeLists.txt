add_library(pumice_headers INTERFACE)
target_include_directories(pumice_headers INTERFACE
    ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include ${PUMICE_GENERATED_DIR}
    ${PUMICE_GENERATED_DIR}/include)
target_compile_definitions(pumice_headers INTERFACE PUMICE_VERSION_STRING="${PROJECT_VERSION}")
target_link_libraries(pumice_headers INTERFACE pumice_third_party)

# Makes the object library pumice_NAME from the C files under the current folder and any named after NAME.
function(pumice_layer name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
    add_library(pumice_${name} OBJECT ${sources} ${ARGN})
    target_link_libraries(pumice_${name} PUBLIC pumice_headers)
    add_dependencies(pumice_${name} pumice_generated)
endfunction()

set(PUMICE_LAYERS util pixels spirv vk ffp geometry program gl api winsys)
foreach(layer ${PUMICE_LAYERS})
    add_subdirectory(${layer})
endforeach()
if(PUMICE_DESKTOP AND NOT PUMICE_STATIC)
    add_subdirectory(launcher)
endif()
add_subdirectory(package)
