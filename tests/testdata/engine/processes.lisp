;;; Processes, semaphores and schedulers. No result depends on where a slice ends.
(defmacro is (form expected)
  `(check ',form (nlsetq ,form) ',expected))
(de check (form% result% expected%)
  (cond ((null result%) (print (list form% 'raised (errorn))))
        ((not (equal (car result%) expected%)) (print (list form% 'gave (car result%))))))
(defmacro fails (form message)
  `(check ',form (list (or (nlsetq ,form) (cadr (errorn)))) ,message))

(is (list (status (setq p (process '(+ 1 2)))) (join p) (status p) (join p)) (running 3 done 3))

;; Processes are preempted: each of these waits for the other in a loop.
(setq turn 0)
(de take-turns (mine) (for i from 1 to 3 do (until (= (remainder turn 2) mine) do nil) (setq turn (+ turn 1))))
(mapc (list (process '(take-turns 0)) (process '(take-turns 1))) 'join)
(is turn 6)

;; A semaphore makes an update safe, and its queue is first in, first out.
(setq lock (semaphore 1) total 0)
(de add-slowly () (for i from 1 to 50 do (obtain lock) (let ((old total)) (yield) (setq total (+ old 1))) (release lock)))
(setquantum 7)
(mapc (for i from 1 to 4 collect (process '(add-slowly))) 'join)
(is total 200)
(setquantum 1000000)
(setq gate (semaphore 0) order nil)
(setq waiters (for i in '(a b c) collect (process `(progn (obtain gate) (push order ',i)))))
(yield)
(is (mapcar waiters 'status) (waiting waiting waiting))
(rptq 3 (release gate))
(mapc waiters 'join)
(is order (c b a))

;; A process has its own bindings, over those of its access link.
(de own-v () v)
(de spawns (v) (list (process '(let ((v 'inner)) (yield) (own-v))) (process '(own-v)) (process '(boundp 'v) nil)))
(is (mapcar (spawns 'outer) 'join) (inner outer nil))

(de counts (n) (while (< n 100) do (setq n (+ n 1)) (yield)) n)
(setq p (process '(counts 0)))
(yield) (yield)
(setq ed (stop p))
(yield)
(is (list (status p) (framenm ed) (enveval 'n ed)) (stopped counts 2))
(enveval '(setq n 500) ed)
(continue p)
(is (join p) 500)

;; Multiple returns.
(setq seen nil finished (semaphore 0))
(de both () (process 1 1 2) 2)
(de receives () (let ((v (both))) (push seen v) (release finished) (when (= v 1) (enveval nil nil nil))))
(receives)
(rptq 2 (obtain finished))
(is seen (1 2))

;; The latest process first.
(setq order nil)
(setscheduler (lambda (runnable) (car (last runnable))))
(mapc (for i in '(a b c) collect (process `(push order ',i))) 'join)
(setscheduler nil)
(is order (a b c))

;; Each process has its own current context.
(setq v 'root)
(is (let ((p (process '(incontext (newcontext) (setq v 'there) (yield) v) nil))) (yield) (list v (join p))) (root there))

(setq never (semaphore 0))
(fails (join (process '(obtain never))) "deadlock: the main process waits for process 20; process 20 waits for semaphore 4")
(fails (obtain 1) "not a semaphore: 1")
(is (join (process 1)) 1)

(print 'done)
