var lines = [], seed = 7, i;
function random(n) { return (seed = seed * 16807 % 2147483647) % n; }

function tree(depth) { return depth ? { left: tree(depth - 1), right: tree(depth - 1) } : {}; }
function count(node) { return node.left ? 1 + count(node.left) + count(node.right) : 1; }
var nodes = 0;
for (i = 0; i < 20; i++) nodes += count(tree(12));
lines.push("trees " + nodes);

function Heap() { this.items = []; }
Heap.prototype.push = function (item) {
  var items = this.items, at = items.length;
  for (; at > 0 && items[(at - 1) >> 1] > item; at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
  items[at] = item;
};
var heap = new Heap();
for (i = 0; i < 100000; i++) heap.push(random(1e6));
lines.push("heap " + heap.items.slice(0, 5));

function escapes(x, y) {
  for (var a = 0, b = 0, step = 0; step < 150 && a * a + b * b < 4; step++) {
    var next = a * a - b * b + x;
    b = 2 * a * b + y;
    a = next;
  }
  return step;
}
var steps = 0;
for (i = 0; i < 16000; i++) steps += escapes(i % 160 / 60 - 2, Math.floor(i / 160) / 50 - 1);
lines.push("numbers " + steps + " " + Math.sqrt(steps).toPrecision(12));

var orders = [], totals = {};
for (i = 0; i < 10000; i++) orders.push({ code: random(5e4).toString(16), price: random(8000) / 8 });
JSON.parse(JSON.stringify(orders)).forEach(function (order) {
  var key = order.code.replace(/[0-9]+/g, "#").toUpperCase();
  totals[key] = (totals[key] || 0) + order.price;
});
var keys = Object.keys(totals).sort();
lines.push("strings " + keys.length + " " + keys[100] + " " + totals[keys[100]]);

var caught = 0;
for (i = 0; i < 5000; i++) try { if (random(2)) null.field; } catch (error) { caught += error instanceof TypeError; }
lines.push("errors " + caught);
lines.join("\n");
