add_executable(pumice_launcher main.c environment.c executable.c help.c libraries.c $<TARGET_OBJECTS:pumice_util>)
set_target_properties(pumice_launcher PROPERTIES OUTPUT_NAME pumice)
target_link_libraries(pumice_launcher PRIVATE pumice_headers ${CMAKE_THREAD_LIBS_INIT} m ${CMAKE_DL_LIBS})
file(RELATIVE_PATH installed_libraries /prefix/${CMAKE_INSTALL_BINDIR} /prefix/${CMAKE_INSTALL_LIBDIR})
target_compile_definitions(pumice_launcher PRIVATE PUMICE_INSTALLED_LIBRARIES="${installed_libraries}")
add_dependencies(pumice_launcher pumice_front_GL pumice_front_GLX_pumice pumice_front_EGL_pumice)
install(TARGETS pumice_launcher)

if(NOT CMAKE_CROSSCOMPILING)
    add_custom_command(
        OUTPUT pumice.1
        COMMAND pumice_launcher --manual > pumice.1
        DEPENDS pumice_launcher)
    add_custom_target(pumice_manual ALL DEPENDS pumice.1)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pumice.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
