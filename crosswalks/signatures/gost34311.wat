;; The loop of gost34311.py over whole blocks.
;;
;;    0  the state          64  U       128  the key material    256  four keys of eight words
;;   32  the blocks' sum    96  V       512  the four quarters being encrypted, where the shuffle then starts
;; 4096  four tables of 256 words, one for each byte of a word   8192  the third key's constant
(module
  (import "" "memory" (memory 2))

  (func (export "absorb") (param $block i32) (param $end i32)
    (loop $blocks
      (call $make_keys (local.get $block))
      (call $encrypt)
      ;; Each turn of psi moves the 32 bytes on by two.
      (call $psi (i32.const 512) (i32.const 536))
      (call $xor (i32.const 536) (i32.const 536) (local.get $block))
      (call $psi (i32.const 536) (i32.const 538))
      (call $xor (i32.const 538) (i32.const 538) (i32.const 0))
      (call $psi (i32.const 538) (i32.const 660))
      (call $copy (i32.const 0) (i32.const 660))
      (call $add_to_sum (local.get $block))
      (br_if $blocks (i32.lt_u (local.tee $block (i32.add (local.get $block) (i32.const 32))) (local.get $end)))))

  (func $make_keys (param $block i32) (local $key i32)
    (call $copy (i32.const 64) (i32.const 0))
    (call $copy (i32.const 96) (local.get $block))
    (loop $keys
      (if (local.get $key)
        (then (call $advance (i32.const 64)) (call $advance (i32.const 96)) (call $advance (i32.const 96))))
      (if (i32.eq (local.get $key) (i32.const 64))
        (then (call $xor (i32.const 64) (i32.const 64) (i32.const 8192))))
      (call $xor (i32.const 128) (i32.const 64) (i32.const 96))
      (call $transpose (i32.add (local.get $key) (i32.const 256)))
      (br_if $keys (i32.lt_u (local.tee $key (i32.add (local.get $key) (i32.const 32))) (i32.const 128)))))

  (func $advance (param $y i32) (local $top i64)
    (local.set $top (i64.xor (i64.load (local.get $y)) (i64.load offset=8 (local.get $y))))
    (i64.store (local.get $y) (i64.load offset=8 (local.get $y)))
    (i64.store offset=8 (local.get $y) (i64.load offset=16 (local.get $y)))
    (i64.store offset=16 (local.get $y) (i64.load offset=24 (local.get $y)))
    (i64.store offset=24 (local.get $y) (local.get $top)))

  (func $transpose (param $key i32) (local $n i32)
    (loop $words
      (i32.store (i32.add (local.get $key) (i32.shl (local.get $n) (i32.const 2)))
        (i32.or
          (i32.or (i32.load8_u offset=128 (local.get $n))
                  (i32.shl (i32.load8_u offset=136 (local.get $n)) (i32.const 8)))
          (i32.or (i32.shl (i32.load8_u offset=144 (local.get $n)) (i32.const 16))
                  (i32.shl (i32.load8_u offset=152 (local.get $n)) (i32.const 24)))))
      (br_if $words (i32.lt_u (local.tee $n (i32.add (local.get $n) (i32.const 1))) (i32.const 8)))))

  ;; GOST 28147-89. The quarters take each round in turn, so that the processor can overlap them.
  (func $encrypt (local $round i32) (local $word i32) (local $quarter i32) (local $halves i64) (local $keyed i32)
    (call $copy (i32.const 512) (i32.const 0))
    (loop $rounds
      (local.set $word
        (select (i32.and (local.get $round) (i32.const 7)) (i32.sub (i32.const 31) (local.get $round))
                (i32.lt_u (local.get $round) (i32.const 24))))
      (local.set $quarter (i32.const 0))
      (loop $quarters
        (local.set $halves (i64.load offset=512 (local.get $quarter)))
        (local.set $keyed
          (i32.add (i32.wrap_i64 (local.get $halves))
                   (i32.load offset=256 (i32.shl (i32.add (local.get $quarter) (local.get $word)) (i32.const 2)))))
        (i64.store offset=512 (local.get $quarter)
          (i64.rotl
            (i64.xor (local.get $halves)
              (i64.shl
                (i64.extend_i32_u
                  (i32.xor
                    (i32.xor (i32.load offset=4096 (i32.and (i32.shl (local.get $keyed) (i32.const 2)) (i32.const 1020)))
                             (i32.load offset=5120 (i32.and (i32.shr_u (local.get $keyed) (i32.const 6)) (i32.const 1020))))
                    (i32.xor (i32.load offset=6144 (i32.and (i32.shr_u (local.get $keyed) (i32.const 14)) (i32.const 1020)))
                             (i32.load offset=7168 (i32.and (i32.shr_u (local.get $keyed) (i32.const 22)) (i32.const 1020))))))
                (i64.const 32)))
            ;; The halves change places after every round but the last.
            (select (i64.const 0) (i64.const 32) (i32.eq (local.get $round) (i32.const 31)))))
        (br_if $quarters (i32.lt_u (local.tee $quarter (i32.add (local.get $quarter) (i32.const 8))) (i32.const 32))))
      (br_if $rounds (i32.lt_u (local.tee $round (i32.add (local.get $round) (i32.const 1))) (i32.const 32)))))

  (func $psi (param $y i32) (param $end i32) (local $top i32)
    (local.set $top (i32.load16_u offset=30 (local.get $y)))
    (loop $turns
      (i32.store16 offset=32 (local.get $y)
        (local.tee $top
          (i32.xor (local.get $top)
            (i32.xor (i32.load16_u offset=24 (local.get $y))
              (i32.xor (i32.xor (i32.load16_u (local.get $y)) (i32.load16_u offset=2 (local.get $y)))
                       (i32.xor (i32.load16_u offset=4 (local.get $y)) (i32.load16_u offset=6 (local.get $y))))))))
      (br_if $turns (i32.lt_u (local.tee $y (i32.add (local.get $y) (i32.const 2))) (local.get $end)))))

  (func $add_to_sum (param $block i32) (local $n i32) (local $sum i64)
    (loop $words
      (local.set $sum
        (i64.add (i64.shr_u (local.get $sum) (i64.const 32))
          (i64.add (i64.load32_u offset=32 (local.get $n)) (i64.load32_u (i32.add (local.get $block) (local.get $n))))))
      (i64.store32 offset=32 (local.get $n) (local.get $sum))
      (br_if $words (i32.lt_u (local.tee $n (i32.add (local.get $n) (i32.const 4))) (i32.const 32)))))

  (func $copy (param $to i32) (param $from i32)
    (i64.store (local.get $to) (i64.load (local.get $from)))
    (i64.store offset=8 (local.get $to) (i64.load offset=8 (local.get $from)))
    (i64.store offset=16 (local.get $to) (i64.load offset=16 (local.get $from)))
    (i64.store offset=24 (local.get $to) (i64.load offset=24 (local.get $from))))

  (func $xor (param $to i32) (param $a i32) (param $b i32)
    (i64.store (local.get $to) (i64.xor (i64.load (local.get $a)) (i64.load (local.get $b))))
    (i64.store offset=8 (local.get $to) (i64.xor (i64.load offset=8 (local.get $a)) (i64.load offset=8 (local.get $b))))
    (i64.store offset=16 (local.get $to) (i64.xor (i64.load offset=16 (local.get $a)) (i64.load offset=16 (local.get $b))))
    (i64.store offset=24 (local.get $to) (i64.xor (i64.load offset=24 (local.get $a)) (i64.load offset=24 (local.get $b))))))
