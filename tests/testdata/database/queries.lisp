; QUERY over facts: joins, tests in the host and in Lisp, negation, grouping, contexts and plans.
(FOR FACT IN '((PARENT ANN BO) (PARENT ANN CY) (PARENT BO DI) (PARENT CY ED) (PARENT CY FLO)
               (AGE ANN 81) (AGE BO 55) (AGE CY 52.5) (AGE DI 30) (AGE ED 21) (AGE FLO UNKNOWN)
               (AT ANN (TOWN "Lund" 1)) (AT BO (TOWN "Umeå" 2)) (AT CY (SHIP . SEA)))
     DO (ASSERT FACT))
(PRINT (QUERY (?OLD ?YOUNG) (PARENT ?OLD ?MID) (PARENT ?MID ?YOUNG)))
(PRINT (QUERY (?P (COUNT) (MIN ?C) (MAX ?C)) (PARENT ?P ?C)))
(PRINT (QUERY ((SUM ?N) (AVG ?N)) (AGE ? ?N) (TEST (NUMBERP ?N))))
(PRINT (QUERY (?P) (AGE ?P ?) (NOT (PARENT ?P ?))))
(PRINT (QUERY (?P) (AGE ?P ?) (NOT (PARENT ?P ?C) (AGE ?C ?N) (TEST (< ?N 50))) (PARENT ?P BO)))
(PRINT (QUERY (?P ?TOWN) (AT ?P (TOWN ?TOWN ?)) (TEST (< "M" ?TOWN))))
(PRINT (QUERY (?KIND ?REST) (AT ? (?KIND . ?REST))))
(PRINT (QUERY (?RELATION) (?RELATION ANN ?)))

; Values come from the program, and its own functions may be tests.
(DE OLDER (THAN) (QUERY (?P) (AGE ?P ?N) (TEST (> ?N (ADD1 THAN)))))
(PRINT (OLDER 50))
(DE CHILDREN (P) (QUERY (?C) `(PARENT ,P ?C)))
(PRINT (QUERY (?P (COUNT)) (PARENT ?P ?C) (TEST (AND (NULL (CHILDREN ?C)) (NEQ ?C 'DI)))))
(DE EVENP (N) (EQ N 81))
(PRINT (QUERY (?P) (AGE ?P ?N) (TEST (EVENP ?N))))
(PRINT (QUERY (?P) (AGE ?P ?N) (NOT (TEST (LITATOM ?N))) (TEST (> (* ?N 4611686018427387904) 250000000000000000000))))

; A context sees its own facts, and a loop may change what it asked about.
(SETQ TRIAL (NEWCONTEXT))
(INCONTEXT TRIAL (FOR ROW IN (OLDER 50) DO (ERASE `(AGE ,(CAR ROW) ?))) (ASSERT '(AGE GUS 60)))
(PRINT (LIST (INCONTEXT TRIAL (OLDER 25)) (OLDER 25)))

(FOR LINE IN (QUERY-PLAN (?C) (PARENT ?P ?C) (TEST (CHILDREN ?C)) (AGE ?P ?N) (TEST (>= ?N 80))) DO (PRINTOUT T LINE T))
(PRINT (QUERY (?X) (BANNED ?X)))
(PRINT (QUERY (?X) '(PARENTS ?X ?)))
(PRINT (NLSETQ (IMPORT-RECORDS "absent.csv")))
(QUERY (?X) (PARENTS ?X ?))
