# A libvulkan.so.1 that a program finds before the system's, by its run path or by LD_LIBRARY_PATH.

find_library(PUMICE_VULKAN_LOADER libvulkan.so.1)
pumice_require(PUMICE_VULKAN_LOADER "The Vulkan loader" libvulkan1)

add_library(test_disguise SHARED hooks.c memory.c profiles.c queue.c records.c)
set_target_properties(test_disguise PROPERTIES
    OUTPUT_NAME vulkan SOVERSION 1 LIBRARY_OUTPUT_DIRECTORY ${disguise_folder} C_VISIBILITY_PRESET default)
target_compile_definitions(test_disguise PRIVATE SYSTEM_VULKAN_LOADER="${PUMICE_VULKAN_LOADER}")
target_link_libraries(test_disguise PRIVATE pumice_third_party ${CMAKE_DL_LIBS})
