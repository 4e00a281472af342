-- Plays StringPhone in Ardour, saves the project, reopens it and plays again.
-- It reads PROJECT (a new folder), FORMAT (LV2 or VST3) and PLUGIN (the plug-in's name or URI) from the environment.
local project, format = os.getenv("PROJECT"), os.getenv("FORMAT")

---@param name string
---@param kind string
---@return userdata
local function new_plugin(name, kind)
  local plugin = ARDOUR.LuaAPI.new_plugin(Session, name, ARDOUR.PluginType[kind], "")
  assert(not plugin:isnil(), name .. " does not load")
  return plugin
end

---@param insert userdata
---@param label string
---@return integer
local function find_parameter(insert, label)
  local plugin, n = insert:plugin(0), 0
  for index = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_is_control(index) then
      if plugin:parameter_label(index) == label then return n end
      n = n + 1
    end
  end
  error("no parameter " .. label)
end

---@param track userdata
---@param what string
local function await_sound(track, what)
  for _ = 1, 600 do
    ARDOUR.LuaAPI.usleep(100000)
    local meter = track:peak_meter()
    if meter:meter_level(meter:input_streams():n_total() - 1, ARDOUR.MeterType.MeterPeak) > -40 then
      return print(what .. " sounds")
    end
  end
  error(what .. " is silent")
end

AudioEngine:set_backend("None (Dummy)", "", "")
assert(create_session(project, "project", 48000), "no session")
local last, normal = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
local voice = Session:new_audio_track(1, 1, nil, 1, "Voice", last, normal, true):front()
local midi, stereo = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
local keys = Session:new_midi_track(midi, stereo, true, ARDOUR.PluginInfo(), nil, nil, 1, "Keys", last, normal, true)
  :front()
voice:add_processor_by_index(new_plugin("Test Voice", "Lua"), 0, nil, true)
keys:add_processor_by_index(new_plugin("Test Keys", "Lua"), 0, nil, true)
local insert = new_plugin(os.getenv("PLUGIN"), format):to_insert()
assert(keys:add_processor_by_index(insert, 1, nil, true) == 0, "the plug-in does not fit the track")

-- As the manual says: switch the side chain on, and choose the vocal track.
keys:add_sidechain(insert)
insert:sidechain_input():audio(0):connect(voice:output():audio(0):name())

-- With "routed", the keys are silent unless the voice arrives.
ARDOUR.LuaAPI.set_processor_param(insert, find_parameter(insert, "Voice input"), 1)
ARDOUR.LuaAPI.set_processor_param(insert, find_parameter(insert, "Keys: Transpose"), 7)
ARDOUR.LuaAPI.usleep(500000)
await_sound(keys, "the new project")
assert(Session:save_state("", false, false, false, false, false) == 0, "not saved")
voice, keys, insert = nil, nil, nil
collectgarbage()
close_session()

assert(load_session(project, "project"), "not reopened")
keys = Session:route_by_name("Keys")
insert = keys:nth_plugin(1):to_insert()
await_sound(keys, "the reopened project")
print("transpose", (ARDOUR.LuaAPI.get_processor_param(insert, find_parameter(insert, "Keys: Transpose"))))
keys, insert = nil, nil
collectgarbage()
close_session()
quit()
