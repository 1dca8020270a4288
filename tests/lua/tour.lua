-- Touches each part of Lua that leans on the C compiler.

-- Integer and floating arithmetic, and the conversions between them.
print(7 // -2, 7 % -2, -7.5 // 2, 2 ^ 0.5, 1 / 0, 0 / 0 ~= 0 / 0, -0.0)
print(math.maxinteger + 1 == math.mininteger, math.tointeger(2 ^ 53), 2 ^ 63 > math.maxinteger)
print(1 << 63 >> 62, ~0xff & 0xfff, math.ult(1, -1), tonumber("0x1.8p1"), tonumber("z", 36))
print(string.format("%5.2f %g %a %q %05d %s", math.pi, 1e100, 0.1, 1 / 3, -42, math.floor(-2.5)))

-- Errors and coroutines, which are setjmp and longjmp.
print(pcall(error, {code = 1}) == false, select(2, pcall(string.rep)))
local squares = coroutine.wrap(function()
  for n = 1, 3 do pcall(coroutine.yield, n * n) end
end)
print(squares(), squares(), squares())
local function endless(n) return 1 + endless(n) end
print((select(2, pcall(endless, 1)):match("stack overflow")))

-- Strings, patterns and the layout of binary data.
print(("the quick brown fox"):gsub("(%w)(%w*)", function(a, b) return a:upper() .. b end))
print(string.unpack("<i3dz", string.pack("<i3dz", -2, 1.5, "end")))
print(utf8.char(955, 8594), utf8.len("λ→"), #string.rep("ab", 1000, ","))

-- Tables, closures and the collector.
local numbers, seed = {}, 1
for i = 1, 2000 do
  seed = (seed * 1103515245 + 12345) % 2147483648
  numbers[i] = seed % 1000
end
table.sort(numbers, function(a, b) return a > b end)
print(table.concat(numbers, " ", 998, 1002))
local weak = setmetatable({}, {__mode = "v"})
for i = 1, 10000 do weak[i] = {i} end
collectgarbage()
print(next(weak))
do
  local guard <close> = setmetatable({}, {__close = function() print("closed") end})
end

-- The compiler, and code that is saved and loaded again.
local fibonacci = load("local function f(n) return n < 2 and n or f(n - 1) + f(n - 2) end return f(...)")
print(load(string.dump(fibonacci), "saved", "b")(20))
