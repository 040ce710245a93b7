(FILECREATED "1-Jan-85" {DSK}SAVED.;1)
(* A file as Interlisp saves one; don't fold its case)
(PRETTYCOMPRINT SAVEDCOMS)
(DEFINEQ
(Classify
  [LAMBDA (n N)   (* edited: "1-Jan-85")
    (if (ILESSP n N) (* a comment) then (QUOTE less) elseif (EQ n N) then (QUOTE same) else (QUOTE more])(Pairs
  [LAMBDA (L)
    (for x in L as (i _ 0) by (ADD1 i) bind (seen _(LIST 0)) (* extra) when x
       do (push seen (CONS i x)) finally (RETURN seen])
)
(DECLARE: EVAL@COMPILE
[PUTPROPS Both MACRO (X (BQUOTE (LIST , (CAR X) ,@ (CDR X) ,X2]
(DATATYPE Cell ((Left POINTER) (* the count) (Size WORD)) Left _(LIST 1))
)
(RPAQQ X2 5)
(PRINT (LIST (Classify 1 2) (Classify 2 2) (Classify 3 2)))
(PRINT (Pairs (QUOTE (a NIL b]
(PRINT (Both 1 2 3))
(PRINT (fetch Left of (create Cell Size _ 2)))
(PRINT (QUOTE (a%(b %1 ; \ | "x%"y" 17Q (a . b c) U*(F) `(p ,q)]
(PRIN2 (READ))
(printout NIL T "a" 4 "b" -2 "c" , (when T to 2 sum 2) T)
STOP
(anything at all
