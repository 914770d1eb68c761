"""The installed tree, the Debian package, and use from another project."""

import shutil

from .common import BUILD, PROGRAMS, SOURCE, ProductTest

PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(Port C)
{}
add_executable(port {}/port.c)
target_link_libraries(port PRIVATE Pumice::pumice)
"""


class Install(ProductTest):
    def build_port(self, how, *flags):
        (self.folder / "CMakeLists.txt").write_text(PROJECT.format(how, PROGRAMS))
        self.succeed("cmake", "-S", ".", "-B", "out", "-G", "Ninja", *flags)
        self.succeed("cmake", "--build", "out")
        return self.folder / "out/port"

    def expect_wflinfo(self, launcher):
        for mode in ("preload", "glvnd"):
            for platform in ("glx", "x11_egl"):
                self.assertIn("OpenGL vendor string: Pumice",
                              self.succeed(launcher, "--mode", mode, "wflinfo", "-p", platform, "-a", "gl"))

    def test_a_tree_works_after_moving_to_a_folder_with_spaces(self):
        self.succeed("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        tree = (self.folder / "first").rename(self.folder / "moved tree")
        self.expect_wflinfo(tree / "bin/pumice")
        self.assertIn(".TH PUMICE", (tree / "share/man/man1/pumice.1").read_text())
        [library] = tree.glob("**/libpumice.so.0")
        self.assertEqual({file.name for file in library.parent.glob("*.so*")}, {"libpumice.so", "libpumice.so.0"})

        self.expect_picture(self.build_port("find_package(Pumice 0.1 REQUIRED)", f"-DCMAKE_PREFIX_PATH={tree}"))
        self.expect_picture(self.compile("port", "pumice", PKG_CONFIG_PATH=library.parent / "pkgconfig"),
                            LD_LIBRARY_PATH=library.parent)

    def test_the_debian_package_installs_and_draws(self):
        self.succeed("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        [package] = self.folder.glob("pumice_*.deb")
        root = self.folder / "root"
        (root / "var/lib/dpkg").mkdir(parents=True)
        self.succeed("dpkg", f"--root={root}", "--log=log", "--force-depends,not-root,bad-path", "--install", package)
        self.expect_wflinfo(root / "usr/bin/pumice")
        self.expect_picture(root / "usr/bin/pumice", self.compile("glut", "glut gl"))

    def test_another_project_fetches_it_by_git(self):
        clone = self.folder / "pumice"
        shutil.copytree(SOURCE, clone, ignore=shutil.ignore_patterns(".git", "build*", "docs", "tests"))
        shutil.copytree(SOURCE / "src", clone / "src", dirs_exist_ok=True)
        git = ["git", "-C", clone, "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for arguments in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "All"]):
            self.succeed(*git, *arguments)
        self.expect_picture(self.build_port(f"""
            include(FetchContent)
            FetchContent_Declare(Pumice GIT_REPOSITORY file://{clone} GIT_TAG main)
            FetchContent_MakeAvailable(Pumice)"""))

    def test_a_missing_dependency_is_named(self):
        done = self.attempt("cmake", "-S", SOURCE, "-B", "out", "-DPUMICE_GL_XML=")
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("khronos-api", done.stderr)
