class Tree {
  construct new(depth) {
    if (depth > 0) {
      _left = Tree.new(depth - 1)
      _right = Tree.new(depth - 1)
    }
  }
  size { _left == null ? 1 : 1 + _left.size + _right.size }
  static fib(n) { n < 2 ? n : fib(n - 1) + fib(n - 2) }
}
System.print("calls %(Tree.fib(29))")
System.print("trees %((1..20).reduce(0) {|sum, i| sum + Tree.new(13).size })")

var seed = 42
var random = Fn.new {|n|
  seed = seed * 16807 % 2147483647
  return seed % n
}
var counts = {}
for (i in 1..150000) {
  var word = "w%(random.call(5000))"
  counts[word] = (counts[word] || 0) + 1
}
System.print("words %(counts.count) %(counts["w7"])")

var numbers = (1..40000).map {|i| random.call(1000000) }.toList
numbers.sort()
System.print("sorted %(numbers[0]) %(numbers[-1])")

var inside = 0
for (row in 0...120) {
  for (column in 0...120) {
    var x = 0
    var y = 0
    var steps = 0
    while (steps < 100 && x * x + y * y < 4) {
      var next = x * x - y * y + column / 48 - 2
      y = 2 * x * y + row / 48 - 1.25
      x = next
      steps = steps + 1
    }
    inside = inside + steps
  }
}
System.print("floats %(inside)")
