"""What the libraries export, against gl.xml."""

import ctypes
import os
import xml.etree.ElementTree as ElementTree

from .common import BUILD, ProductTest


def commands(registry, path):
    return {command.get("name") for command in registry.findall(f"{path}/require/command")}


class Symbols(ProductTest):
    def exported(self, library):
        return {line.split()[-1] for line in self.succeed("nm", "-D", "--defined-only", library).splitlines()}

    def test_every_entry_point_of_what_is_advertised_is_exported_and_implemented(self):
        registry = ElementTree.parse(os.environ["TEST_GL_XML"])
        core = ctypes.CDLL(str(BUILD / "lib/libpumice.so.0"))
        core.pumice_create.restype = core.pumice_get_proc_address.restype = ctypes.c_void_p
        core.pumice_glGetString.restype = ctypes.c_char_p
        context = ctypes.c_void_p(core.pumice_create(None))
        core.pumice_make_current(context)
        extensions = core.pumice_glGetString(0x1F03).decode().split()
        core.pumice_destroy(context)

        versions = [commands(registry, f"feature[@name='GL_VERSION_1_{minor}']") for minor in range(6)]
        self.assertEqual(len(versions[0] | versions[1]), 336)
        self.assertGreater(len(extensions), 55)
        wanted = set().union(*versions, *(commands(registry, f"extensions/extension[@name='{name}']")
                                          for name in extensions))
        for front in ("libGL.so.1", "libOpenGL.so.0"):
            self.assertEqual(wanted - self.exported(BUILD / "lib/pumice" / front), set())
        # Only a name with a function of its own behind it has an address.
        self.assertEqual({name for name in wanted if not core.pumice_get_proc_address(name.encode())}, set())
        self.assertIsNone(core.pumice_get_proc_address(b"glUseProgram"))

    def test_the_fronts_export_each_registered_name_that_the_systems_libraries_do(self):
        registered = {name.text for name in ElementTree.parse(os.environ["TEST_GL_XML"]).findall(".//proto/name")}
        for name in ("libGL.so.1", "libOpenGL.so.0", "libEGL.so.1"):
            system = self.exported(self.succeed("cc", f"-print-file-name={name}").strip())
            self.assertEqual({symbol for symbol in system if symbol in registered or symbol.startswith(("glX", "egl"))}
                             - self.exported(BUILD / "lib/pumice" / name), set())

    def test_the_library_exports_only_its_own_names_and_needs_no_cxx(self):
        library = BUILD / "lib/libpumice.so.0"
        self.assertEqual({name for name in self.exported(library) if not name.startswith(("pumice_", "_"))}, set())
        self.assertNotRegex(self.succeed("readelf", "-d", library), "libstdc|libvulkan")
