# Each program links the system's libGL, and runs in several ways.

add_library(test_window OBJECT ../support/window.c ../support/picture.c ../support/interleaved.c)
target_link_libraries(test_window PUBLIC test_support GL X11)

# With Mesa's drivers hidden, no test can pass by falling back to them.
set(ours LIBGL_DRIVERS_PATH=/nonexistent)
set(lavapipe_way ${ours})
set(bare_way ${ours} PUMICE_BARE=1)
set(swiftshader_way ${ours} ${swiftshader})
set(glvnd_way ${ours} PUMICE_MODE=glvnd)
set(generic_way ${ours} ${swiftshader} PUMICE_SHADERS=generic PROPERTY_SEEDS=8)
set(background_way ${ours} ${swiftshader} PUMICE_SHADERS=background PROPERTY_SEEDS=8)
set(mesa_way TEST_VENDOR=Mesa LIBGL_ALWAYS_SOFTWARE=1 GALLIUM_DRIVER=llvmpipe ASAN_OPTIONS=detect_leaks=0)

# lavapipe disguised as each GPU, where shaders are built in the background by default.
set(profiles discrete amd tiler)
foreach(profile ${profiles})
    set(${profile}_way ${ours} ${cold} TEST_PROFILE=${profile} LD_LIBRARY_PATH=${disguise_folder} PROPERTY_SEEDS=4)
endforeach()

# A sanitizer's run-time library must be loaded first, and a launcher cannot start another processor's program.
set(launcher $<TARGET_FILE:pumice_launcher>)
set(ways lavapipe bare swiftshader glvnd mesa ${profiles})
if(PUMICE_SANITIZE OR CMAKE_CROSSCOMPILING)
    set(launcher ${CMAKE_COMMAND} -E env LD_LIBRARY_PATH=${PROJECT_BINARY_DIR}/lib/pumice ${CMAKE_CROSSCOMPILING_EMULATOR})
    set(ways lavapipe)
    if(PUMICE_SANITIZE)
        list(APPEND ways bare)
    else()
        list(APPEND lavapipe_way PROPERTY_SEEDS=8)
    endif()
endif()

# A program is one C file, or a folder of them.
file(GLOB programs CONFIGURE_DEPENDS *.c)
foreach(program ${programs} extensions state)
    cmake_path(GET program STEM name)
    file(GLOB sources CONFIGURE_DEPENDS ${name}.c ${name}/*.c)
    add_executable(gl_${name} ${sources})
    target_link_libraries(gl_${name} PRIVATE test_window)

    set(more_ways)
    if(name STREQUAL property AND NOT CMAKE_CROSSCOMPILING)
        set(more_ways mesa generic background)
    endif()
    set(all_ways ${ways} ${more_ways})
    list(REMOVE_DUPLICATES all_ways)
    foreach(way ${all_ways})
        if(way STREQUAL mesa)
            pumice_test(mesa/${name} ENVIRONMENT ${mesa_way} COMMAND gl_${name})
            set_tests_properties(mesa/${name} PROPERTIES FIXTURES_SETUP ${name})
        else()
            pumice_test(${way}/${name} ENVIRONMENT ${${way}_way} COMMAND ${launcher} $<TARGET_FILE:gl_${name}>)
            if(more_ways)
                set_tests_properties(${way}/${name} PROPERTIES FIXTURES_REQUIRED ${name})
            endif()
        endif()
    endforeach()
endforeach()

foreach(name glx egl)
    add_executable(winsys_${name} ../winsys/${name}.c)
    target_link_libraries(winsys_${name} PRIVATE test_window EGL)
    foreach(way lavapipe glvnd discrete)
        if(way IN_LIST ways)
            pumice_test(${way}/${name} ENVIRONMENT ${${way}_way} COMMAND ${launcher} $<TARGET_FILE:winsys_${name}>)
        endif()
    endforeach()
endforeach()

# A CPU's frames go through shared memory, and a GPU's through a swapchain.
add_executable(winsys_frames ../winsys/frames.c)
target_link_libraries(winsys_frames PRIVATE test_window)
foreach(way lavapipe ${profiles})
    if(way IN_LIST ways)
        set(command COMMAND ${launcher} $<TARGET_FILE:winsys_frames>)
        pumice_test(${way}/frames ENVIRONMENT ${${way}_way} ${command})
        pumice_test(${way}/frames-hud ENVIRONMENT ${${way}_way} PUMICE_HUD=1 ${command})
    endif()
endforeach()

# Each has an X server of its own, which it grabs.
add_executable(winsys_servers ../winsys/servers.c)
target_link_libraries(winsys_servers PRIVATE test_window)
set(server_names usual 16-bits no-shm no-xtest)
set(server_options "" "-screen 0 1280x1024x16" "-extension MIT-SHM" "-extension XTEST")
foreach(server options IN ZIP_LISTS server_names server_options)
    foreach(way lavapipe glvnd discrete)
        if(way IN_LIST ways)
            pumice_test(${way}/server-${server} ENVIRONMENT ${${way}_way} TEST_X_OPTIONS=${options}
                        COMMAND ${PROJECT_SOURCE_DIR}/tests/tools/with-display ${launcher} $<TARGET_FILE:winsys_servers>)
        endif()
    endforeach()
endforeach()

# Without these, a disguise that failed to load would leave its ways passing on plain lavapipe.
foreach(profile ${profiles})
    if(profile IN_LIST ways)
        pumice_test(${profile}/info ENVIRONMENT ${${profile}_way} COMMAND ${launcher} --info)
        set_tests_properties(${profile}/info PROPERTIES PASS_REGULAR_EXPRESSION "\\* 0: [^\n]*(discrete|integrated) GPU")
    endif()
endforeach()

# An X server that finds no driver has no GLX, and so few visuals that configs must share them.
if("glvnd" IN_LIST ways)
    pumice_test(few-visuals/glx ENVIRONMENT ${ours}
                COMMAND ${PROJECT_SOURCE_DIR}/tests/tools/with-display ${launcher} $<TARGET_FILE:winsys_glx>)
endif()
