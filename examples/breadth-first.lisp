; A search written depth first, and made breadth first by its scheduler.
; EITHER returns twice, in two processes, and the scheduler always runs the one
; that has made the fewest moves. So the first answer is a shortest one.

(setq depths (hasharray))
(setq answer nil)

(de depth-of (process) (or (gethash process depths) 0))

(setscheduler (function (lambda (runnable) (for p in runnable smallest (depth-of p)))))

; Bobrow and Wegbreit's multiple return: a process whose control link is our caller.
(de either (a b depth)
  (puthash (process (kwote a) 1 2) depth depths)
  (puthash (process (kwote b) 1 2) depth depths)
  (enveval nil nil nil))   ; this process ends

; Reaches GOAL from N by doubling and by adding three.
(de reach (n goal moves)
  (cond ((or answer (> n goal)))
        ((= n goal)
         (setq answer (reverse moves)) (release found))   ; pause here, for Processes
        (t (move (either 'double 'add-3 (add1 (length moves))) n goal moves))))

(de move (how n goal moves)
  (reach (if (eq how 'double) (* n 2) (+ n 3)) goal (cons how moves)))

(setq found (semaphore 0))
(process '(reach 1 38 nil) nil nil)
(obtain found)
(print answer)
