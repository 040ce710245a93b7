; Dijkstra's dining philosophers, as preempted processes. Each needs two forks.
; Letting only four sit down at once is what rules out a deadlock.

(setq forks (for i to 5 collect (semaphore 1)))
(setq seats (semaphore 4))
(setq eating (array 5))

(de fork (i) (car (nth forks (add1 (imod i 5)))))
(de neighbour-eats (i) (or (elt eating (add1 (imod i 5))) (elt eating (add1 (imod (- i 2) 5)))))

(de dine (i)
  (for meal to 3
    count (obtain seats)
          (obtain (fork i))
          (yield)                       ; the worst moment to be interrupted
          (obtain (fork (add1 i)))
          (when (neighbour-eats i) (error "two share a fork:" i))
          (seta eating i t)
          (yield)
          (seta eating i nil)
          (release (fork (add1 i)))
          (release (fork i))
          (release seats)
          t))

(setq diners (for i to 5 collect (process (list 'dine i) nil)))
(to 3 do (yield))
(setq meals (mapcar diners 'join))   ; pause here, for Processes
(for eaten in meals as i from 1
  do (printout t "philosopher " i " ate " eaten " times" t))
