;; The loop of kupyna.py over whole blocks of $size bytes.
;;
;;    0  the state    128  the value being permuted    256  that value with a round's constant
;; 4096  eight tables of 256 columns, one for each row    20480  the constants to xor, then those to add
(module
  (import "" "memory" (memory 2))

  (func (export "absorb") (param $block i32) (param $end i32) (param $size i32) (param $rounds i32)
    (loop $blocks
      (memory.copy (i32.const 128) (local.get $block) (local.get $size))
      (call $xor (i32.const 128) (i32.const 0) (local.get $size))
      (call $permute (i32.const 0) (local.get $size) (local.get $rounds))
      (call $xor (i32.const 0) (i32.const 128) (local.get $size))
      (memory.copy (i32.const 128) (local.get $block) (local.get $size))
      (call $permute (i32.const 1) (local.get $size) (local.get $rounds))
      (call $xor (i32.const 0) (i32.const 128) (local.get $size))
      (br_if $blocks (i32.lt_u (local.tee $block (i32.add (local.get $block) (local.get $size))) (local.get $end)))))

  (func $permute (param $adds i32) (param $size i32) (param $rounds i32)
    (local $next i32) (local $column i32) (local $value i64) (local $constant i64)
    (local.set $next (i32.mul (local.get $adds) (i32.mul (local.get $size) (local.get $rounds))))
    (loop $turns
      (local.set $column (i32.const 0))
      (loop $columns
        (local.set $value (i64.load offset=128 (local.get $column)))
        (local.set $constant (i64.load offset=20480 (i32.add (local.get $next) (local.get $column))))
        (i64.store offset=256 (local.get $column)
          (select (i64.add (local.get $value) (local.get $constant))
                  (i64.xor (local.get $value) (local.get $constant))
                  (local.get $adds)))
        (br_if $columns (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const 8))) (local.get $size))))
      (call $round (local.get $size))
      (local.set $next (i32.add (local.get $next) (local.get $size)))
      (br_if $turns (local.tee $rounds (i32.sub (local.get $rounds) (i32.const 1))))))

  ;; Row n comes from n columns back; but in the long state, the last row comes from 11 back.
  (func $round (param $size i32) (local $column i32) (local $mask i32) (local $last_shift i32)
    (local.set $mask (i32.and (i32.sub (local.get $size) (i32.const 1)) (i32.const 127)))
    (local.set $last_shift (select (i32.const 56) (i32.const 88) (i32.eq (local.get $size) (i32.const 64))))
    (loop $columns
      (local.get $column)
      (i64.load offset=4096 (i32.shl (i32.load8_u offset=256 (local.get $column)) (i32.const 3)))
      (i64.load offset=6144 (i32.shl (i32.load8_u offset=257 (i32.and (i32.sub (local.get $column) (i32.const 8)) (local.get $mask))) (i32.const 3))) i64.xor
      (i64.load offset=8192 (i32.shl (i32.load8_u offset=258 (i32.and (i32.sub (local.get $column) (i32.const 16)) (local.get $mask))) (i32.const 3))) i64.xor
      (i64.load offset=10240 (i32.shl (i32.load8_u offset=259 (i32.and (i32.sub (local.get $column) (i32.const 24)) (local.get $mask))) (i32.const 3))) i64.xor
      (i64.load offset=12288 (i32.shl (i32.load8_u offset=260 (i32.and (i32.sub (local.get $column) (i32.const 32)) (local.get $mask))) (i32.const 3))) i64.xor
      (i64.load offset=14336 (i32.shl (i32.load8_u offset=261 (i32.and (i32.sub (local.get $column) (i32.const 40)) (local.get $mask))) (i32.const 3))) i64.xor
      (i64.load offset=16384 (i32.shl (i32.load8_u offset=262 (i32.and (i32.sub (local.get $column) (i32.const 48)) (local.get $mask))) (i32.const 3))) i64.xor
      (i64.load offset=18432 (i32.shl (i32.load8_u offset=263 (i32.and (i32.sub (local.get $column) (local.get $last_shift)) (local.get $mask))) (i32.const 3))) i64.xor
      i64.store offset=128
      (br_if $columns (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const 8))) (local.get $size)))))

  (func $xor (param $to i32) (param $from i32) (param $size i32) (local $at i32)
    (loop $columns
      (local.set $size (i32.sub (local.get $size) (i32.const 8)))
      (i64.store (local.tee $at (i32.add (local.get $to) (local.get $size)))
        (i64.xor (i64.load (local.get $at)) (i64.load (i32.add (local.get $from) (local.get $size)))))
      (br_if $columns (local.get $size)))))
