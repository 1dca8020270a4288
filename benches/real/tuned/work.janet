(def generator (math/rng 11))
(defn random [n] (math/rng-int generator n))

(defn tak [x y z] (if (< y x) (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y)) z))
(print "calls " (tak 24 16 8))

(defn distance [a b]
  (var above (range (+ 1 (length b))))
  (eachp [i letter] a
    (def row @[(+ i 1)])
    (eachp [j other] b
      (array/push row (min (+ 1 (row j)) (+ 1 (above (+ j 1))) (+ (above j) (if (= letter other) 0 1)))))
    (set above row))
  (last above))
(defn word [size] (string/from-bytes ;(seq [_ :range [0 size]] (+ 97 (random 6)))))
(print "arrays " (distance (word 400) (word 400)))

(def words (seq [_ :range [0 40000]] (word (+ 2 (random 5)))))
(def counts (frequencies words))
(def ranked (sort (seq [[text times] :pairs counts] [(- times) text])))
(printf "tables %d %j" (length counts) (take 3 ranked))

(def grammar
  (peg/compile ~{:number (number :d+)
                 :product (/ (* :number (any (* "*" :number))) ,*)
                 :main (/ (* :product (any (* "+" :product))) ,+)}))
(def formula (string/join (seq [_ :range [0 20000]] (string (random 100) "*" (random 100))) "+"))
(print "grammars " (sum (seq [_ :range [0 8]] (first (peg/match grammar formula)))))

(def squares (coro (for i 0 500000 (yield (* i i)))))
(print "fibers " (reduce (fn [total square] (% (+ total square) 1000003)) 0 squares))

(print "compiler " (sum (seq [i :range [0 1000]] (eval ~(let [x ,i] (cond (even? x) (* x x) (- x)))))))
(print "images " (length (unmarshal (marshal ranked))))
