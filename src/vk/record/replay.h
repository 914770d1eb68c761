/* A pass's held commands become Vulkan's. */
#pragma once

#include "vk/pipeline/render_pass.h"
#include "vk/record/commands.h"

/* Records them inside the render pass. Their query slots have been reserved. */
void replay_commands(Gpu *gpu, VkCommandBuffer commands, const CommandList *list, PassFormat format);
