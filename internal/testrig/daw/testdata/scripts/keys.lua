ardour { ["type"] = "dsp", name = "Test Keys", description = "Presses key 57 twice a second." }

---@return table
function dsp_ioconfig() return { { audio_in = 0, audio_out = 0, midi_in = 1, midi_out = 1 } } end

local played = 0

---@param frames integer
function dsp_run(_, _, frames)
  if played % 24000 < frames then
    midiout[1] = { time = 1, data = { 0x80, 57, 0 } }
    midiout[2] = { time = 1, data = { 0x90, 57, 100 } }
  end
  played = played + frames
end
