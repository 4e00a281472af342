ardour { ["type"] = "dsp", name = "Test Voice", description = "A whisper of white noise." }

---@return table
function dsp_ioconfig() return { { audio_in = 1, audio_out = 1 } } end

local played = 0

---@param outs table
---@param frames integer
function dsp_run(_, outs, frames)
  local samples = outs[1]:array()
  for i = 1, frames do
    local syllable = math.max(math.sin((played + i) / 3000), 0)
    samples[i] = 0.4 * syllable * (math.random() - 0.5)
  end
  played = played + frames
end
