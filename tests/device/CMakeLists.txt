# These have the library's objects linked in, so that the spy can take their allocations and Vulkan calls.

find_file(PUMICE_VK_XML vk.xml PATH_SUFFIXES share/vulkan/registry NO_CMAKE_FIND_ROOT_PATH)
pumice_require(PUMICE_VK_XML vk.xml libvulkan-dev)
file(GLOB_RECURSE back_end CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/vk/*.[ch])
add_custom_command(
    OUTPUT fault_hooks.c
    COMMAND ${PUMICE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/spy/fault_hooks.py ${PUMICE_VK_XML} ${PROJECT_SOURCE_DIR}/src/vk fault_hooks.c
    DEPENDS spy/fault_hooks.py ${back_end})

file(GLOB spy CONFIGURE_DEPENDS spy/*.c)
add_library(test_spy OBJECT ${spy} fault_hooks.c context.c ../support/picture.c ../support/interleaved.c)
add_dependencies(test_spy pumice_generated)
target_compile_definitions(test_spy PUBLIC TEST_THROUGH_PUMICE_H)
target_compile_options(test_spy PUBLIC -Wno-unused-parameter)
target_link_libraries(test_spy PUBLIC test_support test_disguise pumice_headers ${PUMICE_SYSTEM_LIBRARIES})
# The linker also wraps what the disguise imports, so the wrappers may not be hidden.
set_target_properties(test_spy PROPERTIES C_VISIBILITY_PRESET default)
foreach(function malloc calloc realloc strdup aligned_alloc free pthread_create memcpy memmove memcmp)
    target_link_options(test_spy PUBLIC LINKER:--wrap=${function})
endforeach()

set(on_gpus habits presenting contexts choice gpus)
foreach(name calls batching phone faults threads soak ${on_gpus})
    add_executable(device_${name} ${name}.c ${PUMICE_OBJECTS})
    target_link_libraries(device_${name} PRIVATE test_spy)
    add_dependencies(device_${name} pumice)
endforeach()
target_sources(device_contexts PRIVATE actor.c)

add_executable(winsys_lost_device ../winsys/lost_device.c ${PUMICE_OBJECTS})
target_link_libraries(winsys_lost_device PRIVATE test_spy)
add_dependencies(winsys_lost_device pumice)
pumice_test(device/egl COMMAND winsys_lost_device)

pumice_test(device/soak ENVIRONMENT ${cold} PUMICE_VALIDATE=0 COMMAND device_soak)
set_tests_properties(device/soak PROPERTIES COST 200)
foreach(name calls batching phone threads ${on_gpus})
    pumice_test(device/${name} ENVIRONMENT ${cold} COMMAND device_${name})
endforeach()
foreach(shard 0 1)
    pumice_test(device/faults-${shard} ENVIRONMENT FAULTS_SHARD=${shard} COMMAND device_faults)
    set_tests_properties(device/faults-${shard} PROPERTIES COST 100)
endforeach()
