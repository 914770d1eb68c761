# Builds for i386 against Debian's multiarch libraries, and runs the result under QEMU.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR i686)
set(CMAKE_C_COMPILER i686-linux-gnu-gcc)
set(CMAKE_LIBRARY_ARCHITECTURE i386-linux-gnu)
# A processor without AVX: with it, lavapipe's shaders go wrong under QEMU 7.2.
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-i386 -cpu Nehalem)
