# The libraries that stand in for the system's, and those that libglvnd loads. Each only forwards to libpumice.

set(gl_names ${PUMICE_GENERATED_DIR}/api/front_gl.c)
set(glx_others ${PUMICE_GENERATED_DIR}/api/front_glx_others.c)
set_source_files_properties(${gl_names} ${glx_others} PROPERTIES GENERATED ON)

add_library(pumice_gl_names OBJECT ${gl_names})
add_library(pumice_glx_names OBJECT glx.c ${glx_others})
foreach(names pumice_gl_names pumice_glx_names)
    target_link_libraries(${names} PUBLIC pumice_headers)
    target_compile_options(${names} PRIVATE -fno-plt -g0 -fno-sanitize=all)
    add_dependencies(${names} pumice_generated)
endforeach()

# Makes libNAME.so.VERSION in a folder under lib, from which UP leads back. Further arguments are its sources.
function(pumice_front name version folder up)
    add_library(pumice_front_${name} SHARED ${ARGN})
    target_link_libraries(pumice_front_${name} PRIVATE pumice pumice_headers ${CMAKE_DL_LIBS})
    set_target_properties(pumice_front_${name} PROPERTIES
        OUTPUT_NAME ${name} SOVERSION ${version} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/${folder}
        BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH "$ORIGIN;$ORIGIN/${up}")
    install(TARGETS pumice_front_${name} LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/${folder})
endfunction()

# A sanitizer stands in front of the list of exit handlers itself, before instrumented code can run.
set(exiting exit.c)
if(NOT PUMICE_SANITIZE)
    list(APPEND exiting clean_up.c)
endif()

pumice_front(OpenGL 0 pumice .. $<TARGET_OBJECTS:pumice_gl_names>)
pumice_front(GLX 0 pumice .. $<TARGET_OBJECTS:pumice_glx_names>)
pumice_front(EGL 1 pumice .. egl.c)
pumice_front(GL 1 pumice .. $<TARGET_OBJECTS:pumice_gl_names> $<TARGET_OBJECTS:pumice_glx_names> dlopen.c ${exiting})
pumice_front(GLX_pumice 0 pumice/glvnd ../.. vendor_glx.c ${exiting})
pumice_front(EGL_pumice 0 pumice/glvnd ../.. vendor_egl.c)

# Preloading libGL alone then brings the other three, and no name is left for the system's libraries to take.
target_link_options(pumice_front_GL PRIVATE LINKER:--no-as-needed)
target_link_libraries(pumice_front_GL PRIVATE pumice_front_OpenGL pumice_front_GLX pumice_front_EGL)
target_link_options(pumice_front_GLX_pumice PRIVATE LINKER:--no-as-needed)
target_link_libraries(pumice_front_GLX_pumice PRIVATE pumice_front_EGL_pumice)

# dlopen searches as its caller asks, so the real one must be reached by a jump, in every kind of build.
set(jumping -O2 -fno-sanitize=all -fno-stack-protector)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "i.86")
    list(APPEND jumping -mno-stackrealign)
endif()
set_source_files_properties(dlopen.c PROPERTIES COMPILE_OPTIONS "${jumping}")

configure_file(egl_vendor.json ${PROJECT_BINARY_DIR}/lib/pumice/glvnd/egl_vendor.json COPYONLY)
install(FILES egl_vendor.json DESTINATION ${CMAKE_INSTALL_LIBDIR}/pumice/glvnd)
