; Allocation with a large live heap: n trees of 4,095 nodes, of which the
; latest 256 stay alive.
(de build (depth)
  (if (= depth 0)
      (cons nil nil)
      (cons (build (- depth 1)) (build (- depth 1)))))

(de nodes (tree)
  (if (null tree) 0 (+ 1 (nodes (car tree)) (nodes (cdr tree)))))

(de main (n)
  (let ((kept (array 256)) (total 0))
    (for i from 1 to n do
      (let ((slot (+ 1 (remainder i 256))))
        (setq total (+ total (nodes (elt kept slot))))
        (seta kept slot (build 11))))
    (+ total (for i from 1 to 256 sum (nodes (elt kept i))))))

(print (main (read)))
