;;; The functions of Maclisp that programs brought over to Interlisp still call.

;;; Section: What saved files hold

; Takes away the global value of SYMBOL, and returns the symbol.
; Raises NOT-SYMBOL.
(DE MAKUNBOUND (SYMBOL)
  (SETTOPVAL SYMBOL 'NOBIND)
  SYMBOL)

(MOVD 'MAKUNBOUND 'CL:MAKUNBOUND)

; Is true if each item of the list A is EQUAL to one of B.
(DE SUBSETP (A B)
  (NULL (LDIFFERENCE A B)))

; Combines the bits of A and B by Maclisp's OPERATION, from 0 to 15: 1 is and, 7 is or, and 4 keeps those of A alone.
; Raises NOT-NUMBER.
(DE BOOLE (OPERATION A B)
  (FOR BIT IN '(1 2 4 8) AS X IN (LIST A (LOGNOT A) A (LOGNOT A)) AS Y IN (LIST B B (LOGNOT B) (LOGNOT B))
    WHEN (BITTEST OPERATION BIT) SUM (LOGAND X Y)))

(MOVD 'PRIN1 'PATOM)
(MOVD 'PRINTCCODE 'TYO)
(MOVD 'ERSETQ 'ERRSET)
