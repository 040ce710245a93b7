; Each tool is a Go function that takes a while. Only the process that calls one
; waits, so the three calls overlap.

(de plan (city)
  (let ((calls (for tool in '(flight hotel weather) collect (process (list tool city)))))
    (apply 'format (append (list nil "~A: fly for ~A, stay for ~A, expect ~A" city) (mapcar calls 'join)))))
