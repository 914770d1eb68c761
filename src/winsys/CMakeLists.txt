file(GLOB sources CONFIGURE_DEPENDS *.c)
if(PUMICE_DESKTOP)
    file(GLOB desktop_sources CONFIGURE_DEPENDS x11/*.c glx/*.c egl/*.c)
endif()
add_library(pumice_winsys OBJECT ${sources} ${desktop_sources})
target_link_libraries(pumice_winsys PUBLIC pumice_headers)
add_dependencies(pumice_winsys pumice_generated)

set(objects)
list(TRANSFORM PUMICE_LAYERS PREPEND pumice_ OUTPUT_VARIABLE layers)
foreach(layer ${layers})
    list(APPEND objects $<TARGET_OBJECTS:${layer}>)
endforeach()
set(PUMICE_OBJECTS ${objects} CACHE INTERNAL "All of the library, for tests that reach inside it")
set(PUMICE_LAYER_TARGETS ${layers} CACHE INTERNAL "The targets that make those objects")

if(PUMICE_STATIC)
    # Hidden names still clash in a static link, so the objects become one and all but the exported ones go local.
    add_custom_command(
        OUTPUT whole.o
        COMMAND ${CMAKE_LINKER} -r -o whole.o ${objects}
        COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=pumice_* --keep-global-symbol=__x86.* whole.o
        DEPENDS ${objects} ${layers}
        COMMAND_EXPAND_LISTS VERBATIM)
    add_library(pumice STATIC whole.o)
    set_target_properties(pumice PROPERTIES LINKER_LANGUAGE C)
    target_link_options(pumice INTERFACE LINKER:-z,max-page-size=16384)
else()
    add_library(pumice SHARED ${objects})
    set_target_properties(pumice PROPERTIES SOVERSION 0)
    # It is never unloaded: its threads, and its hooks in Xlib, may outlive a program's dlclose.
    target_link_options(pumice PRIVATE LINKER:-z,nodelete LINKER:-Bsymbolic-functions LINKER:-z,max-page-size=16384)
    # A draw passes through many small files, and inlining across them spares a twentieth of its instructions. The
    # objects keep their machine code too, for the tests that link them, which only GCC can do.
    if(CMAKE_C_COMPILER_ID STREQUAL GNU AND CMAKE_BUILD_TYPE MATCHES Rel AND NOT PUMICE_SANITIZE)
        foreach(layer ${layers})
            target_compile_options(${layer} PRIVATE -flto -ffat-lto-objects)
        endforeach()
        target_link_options(pumice PRIVATE -flto=auto)
    endif()
endif()
add_library(Pumice::pumice ALIAS pumice)
target_link_libraries(pumice PRIVATE ${PUMICE_SYSTEM_LIBRARIES})
target_include_directories(pumice INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${PUMICE_GENERATED_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

if(PUMICE_DESKTOP)
    target_compile_definitions(pumice_winsys PRIVATE PUMICE_DESKTOP)
    if(NOT PUMICE_STATIC)
        add_subdirectory(fronts)
    endif()
endif()
