# Runs `work` one instruction at a time. At each, unwinds to `main` and prints what is there.
break *work
run
set $return = *(long *) $sp
set $stack = (long) $sp + 8
while (long) $pc != $return
  set $here = $pc
  up-silently 1000
  printf "unwound %d %d ", (long) $pc - $return, (long) $sp - $stack
  printf "%ld %ld %ld %ld %ld %ld from ", $rbx, $rbp, $r12, $r13, $r14, $r15
  info symbol $here
  stepi
end
echo returned\n
