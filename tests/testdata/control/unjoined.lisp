; An error in a process that nobody joins fails the run, when that would otherwise end.
(de divide (n) (/ 1 n))
(process '(unwind-protect (divide 0) (print 'cleaned)))
(yield)
(print 'main)
