; Reads the parts that receive.tel stored, and orders the fasteners that run low.
; Each order is a fact in the same file, so a second run orders nothing.

(FOR PART IN (RECORDS 'PART 'SORT 'FASTENER)
  WHEN (AND (< (LISTGET PART 'COUNT) 50)
            (ASSERT (LIST 'ORDERED (LISTGET PART 'TITLE))))
  DO (PRINT (LIST 'ORDER (- 100 (LISTGET PART 'COUNT)) (LISTGET PART 'TITLE))))

(PRINT (CONS 'WAITING (MAPCAR (FINDALL '(ORDERED ?)) 'CADR)))
