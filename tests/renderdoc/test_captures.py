"""Replays captures through RenderDoc's own interface."""

import re
import struct

import renderdoc as rd
from product.common import BUILD, PUMICE, ProductTest

CAPTURING = {"ENABLE_VULKAN_RENDERDOC_CAPTURE": "1"}
FORMATS = """V2F V3F C4UB_V2F C4UB_V3F C3F_V3F N3F_V3F C4F_N3F_V3F T2F_V3F T4F_V4F T2F_C4UB_V3F T2F_C3F_V3F T2F_N3F_V3F
    T2F_C4F_N3F_V3F T4F_C4F_N3F_V4F""".split()
INPUTS = {"T": "texcoord0", "C": "color", "N": "normal", "V": "position"}

rd.InitialiseReplay(rd.GlobalEnvironment(), [])


def walk(actions):
    for action in actions:
        yield action
        yield from walk(action.children)


def corner_bytes(letter, size, kind, x, y):
    """What frame.c gives a corner of the square."""
    if kind == "UB":
        return bytes([255, 153, 51, 204])
    scale = 2 if size == 4 and letter in "TV" else 1
    values = {"T": [0.75, 0.25, 0, 1], "C": [1, 0.6, 0.2, 0.8], "N": [0, 0.6, 0.8], "V": [x, y, 0, 1]}[letter]
    return struct.pack(f"{size}f", *(scale * value for value in values[:size]))


class Replay(ProductTest):
    def open(self, path):
        capture = rd.OpenCaptureFile()
        self.addCleanup(capture.Shutdown)
        self.assertTrue(capture.OpenFile(str(self.folder / path), "", None).OK())
        result, self.replay = capture.OpenCapture(rd.ReplayOptions(), None)
        self.assertTrue(result.OK(), result.Message())
        self.addCleanup(self.replay.Shutdown)
        self.actions = list(walk(self.replay.GetRootActions()))
        self.names = {resource.resourceId: resource.name for resource in self.replay.GetResources()}


class Launched(Replay):
    def test_the_launcher_captures_a_frame_and_names_the_file(self):
        done = self.attempt(PUMICE, "--capture", "2", self.compile("unload", "x11"))
        self.open(re.search(r"saved the capture (.*)", done.stderr)[1])
        self.assertEqual([action.customName for action in self.actions if action.flags & rd.ActionFlags.PushMarker],
                         ["glRecti"])

    def test_renderdocs_own_launcher_is_found_in_the_process(self):
        self.succeed("renderdoccmd", "capture", "--wait-for-exit", "--working-dir", self.folder,
                     BUILD / "tests/renderdoc_frame")
        self.assertEqual(len(list(self.folder.glob("frame*.rdc"))), 1)

    def test_without_renderdoc_the_user_is_told_what_to_install(self):
        done = self.attempt(PUMICE, "--capture", "2", self.compile("unload", "x11"),
                            DISABLE_VULKAN_RENDERDOC_CAPTURE_1_24="1", VK_LOADER_LAYERS_DISABLE="*RENDERDOC*")
        self.assertEqual(done.returncode, 0)
        self.assertIn("install renderdoccmd", done.stderr)


class Frame(Replay):
    def setUp(self):
        super().setUp()
        self.open(self.succeed(BUILD / "tests/renderdoc_frame", **CAPTURING).strip())

    def go_to(self, marker):
        """Moves to the one draw under a marker, and returns its label."""
        [group] = [action for action in self.actions if action.customName == marker]
        [self.draw] = [action for action in walk(group.children) if action.flags & rd.ActionFlags.Drawcall]
        self.replay.SetFrameEvent(self.draw.eventId, True)
        self.state = self.replay.GetPipelineState()
        return group.children[0].customName

    def test_each_interleaved_format_is_one_binding_with_the_programs_bytes(self):
        for name in FORMATS:
            with self.subTest(name):
                self.assertEqual(self.go_to(name), "glDrawArrays")
                parts = [(letter, int(size), kind) for letter, size, kind in re.findall(r"(\w)(\d)(F|UB)", name)]
                wanted, stride = {}, 0
                for letter, size, kind in parts:
                    wanted[INPUTS[letter]] = (0, stride, size, 1 if kind == "UB" else 4)
                    stride += 4 if kind == "UB" else 4 * size
                self.assertEqual({item.name: (item.vertexBuffer, item.byteOffset, item.format.compCount,
                                              item.format.compByteWidth)
                                  for item in self.state.GetVertexInputs()}, wanted)
                binding = self.state.GetVBuffers()[0]
                self.assertEqual(binding.byteStride, stride)
                self.assertEqual(self.replay.GetBufferData(binding.resourceId, binding.byteOffset, 4 * stride),
                                 b"".join(corner_bytes(*part, x, y) for x, y in [(8, 8), (40, 8), (40, 40), (8, 40)]
                                          for part in parts))

    def test_separate_arrays_have_separate_bindings_and_positions_follow_the_specification(self):
        self.go_to("separate")
        self.assertEqual({item.name: item.vertexBuffer for item in self.state.GetVertexInputs()},
                         {"position": 0, "color": 1})
        mesh = self.replay.GetPostVSData(0, 0, rd.MeshDataStage.VSOut)
        data = self.replay.GetBufferData(mesh.vertexResourceId, mesh.vertexByteOffset, 0)
        for i, (x, y, z) in enumerate([(1.5, 2, -4), (4.5, 2, -6), (1.5, 6, -5)]):
            wanted = x, y, (-10 * z - 18) / 8, -z
            for found, value in zip(struct.unpack_from("4f", data, i * mesh.vertexByteStride), wanted):
                self.assertAlmostEqual(found, value, places=5)

    def test_equal_state_shares_a_pipeline_and_everything_has_gls_names(self):
        pipelines = {}
        for marker in ("first", "fogged", "again"):
            self.go_to(marker)
            pipelines[marker] = self.state.GetGraphicsPipelineObject()
        self.assertTrue(pipelines["first"] == pipelines["again"] != pipelines["fogged"])
        self.assertEqual(self.names[pipelines["fogged"]], "triangles, texture 0 2D modulate, exp fog")
        self.assertEqual(self.names[self.state.GetVBuffers()[0].resourceId], "buffer 3")
        self.assertEqual(self.go_to("listed"), "glCallList(12)")
        self.assertEqual(self.names[self.state.GetVBuffers()[0].resourceId], "list 12")
        blocks = self.state.GetShaderReflection(rd.ShaderStage.Vertex).constantBlocks
        self.assertIn("modelview_projection",
                      {member.name for block in blocks for item in block.variables for member in item.type.members})
        self.assertIn("almost done", [action.customName for action in self.actions])

    def test_merged_draws_are_one_and_texels_and_pixels_are_right(self):
        self.assertEqual(self.go_to("merged"), "glEnd and 7 more")
        self.assertEqual(self.draw.numIndices, 8 * 6)
        images = {name: self.replay.GetTextureData(resource, rd.Subresource())
                  for resource, name in self.names.items() if name in ("texture 7", "back buffer")}
        self.assertEqual(images["texture 7"].hex(" ", 4), "ff0000ff 00ff00ff 0000ffff ffffffff")
        for x, y, color in [(57, 49, "ff0000ff"), (62, 49, "00ff00ff"), (1, 54, "0000ffff"), (9, 60, "000000ff")]:
            self.assertEqual(images["back buffer"][4 * (64 * y + x):][:4].hex(), color)
