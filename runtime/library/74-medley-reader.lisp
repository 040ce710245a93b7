; What a # stands for in Medley's files, and Common Lisp's characters.

; The reader gives the character after the # and the forms that follow, or else the text of a
; word. This returns a list of the value, or NIL for a form that is left out.
(DE %READ-SHARP (KIND FORMS)
  (SELECTQ KIND
    ((|.| |,|) (LIST (EVAL (CAR FORMS))))
    (+ (AND (%FEATUREP (CAR FORMS)) (CDR FORMS)))
    (- (AND (NOT (%FEATUREP (CAR FORMS))) (CDR FORMS)))
    (M NIL)
    (Q FORMS)
    (|(| (LIST (%VECTOR-OF (CAR FORMS))))
    (S (LIST (APPLY (PACK* 'MAKE- (CL:SYMBOL-NAME (CAAR FORMS)))
                    (FOR TAIL ON (CDAR FORMS) BY (CDDR TAIL) JOIN (LIST (%KEYWORD (CAR TAIL)) (CADR TAIL))))))
    (* (LIST (OBJECT "width" (CAAR FORMS) "height" (CADAR FORMS) "bitmap" (MKSTRING (CADR FORMS)))))
    (LIST (SELECTQ (U-CASE (NTHCHAR KIND 1))
            (X (%DIGITS-VALUE (SUBSTRING KIND 2) 16))
            (O (%DIGITS-VALUE (SUBSTRING KIND 2) 8))
            (B (%DIGITS-VALUE (SUBSTRING KIND 2) 2))
            (CL:CODE-CHAR (CHARCODE.DECODE (OR (SUBSTRING KIND 2) " ")))))))

(DE %KEYWORD (SYMBOL)
  (PACK* ":" (CL:SYMBOL-NAME SYMBOL)))

(DE %FEATUREP (X)
  (IF (NLISTP X)
      (MEMB (%KEYWORD X) (GETTOPVAL '*FEATURES*))
      (SELECTQ (%KEYWORD (CAR X))
        (:AND (EVERY (CDR X) (FUNCTION %FEATUREP)))
        (:OR (SOME (CDR X) (FUNCTION %FEATUREP)))
        (NOT (%FEATUREP (CADR X))))))

(DE %VECTOR-OF (ITEMS)
  (MAKE-ARRAY (LENGTH ITEMS) :INITIAL-CONTENTS ITEMS))

; A character is a symbol that is not interned, whose name is the character and whose value is
; itself. So it can be compared by EQ, and any function of text takes it.
(SETQ %CHARACTERS NIL)

;;; Section: Common Lisp

; Returns the character with a CODE.
; Raises NOT-NUMBER, BAD-ARGUMENT.
(DE CL:CODE-CHAR (CODE)
  (OR (GETHASH CODE (OR %CHARACTERS (SETQ %CHARACTERS (HASHARRAY))))
      (LET ((NEW (%NEW-SYMBOL (CHARACTER CODE))))
        (PUTHASH CODE (SETTOPVAL NEW NEW) %CHARACTERS))))

; Is true if X is a character, as `#\a` is.
(DE CL:CHARACTERP (X)
  (AND %CHARACTERS (LITATOM X) (EQ X (GETHASH (CHCON1 X) %CHARACTERS))))

; Returns the code of CHARACTER.
; Raises BAD-ARGUMENT.
(DE CL:CHAR-CODE (CHARACTER)
  (IF (CL:CHARACTERP CHARACTER) (CHCON1 CHARACTER) (%ERROR 'BAD-ARGUMENT "not a character" CHARACTER)))

; Returns the character of STRING at INDEX, counted from 0.
; Raises NOT-NUMBER, RANGE.
(DE CL:CHAR (STRING INDEX)
  (CL:CODE-CHAR (OR (AND (>= INDEX 0) (NTHCHARCODE STRING (ADD1 INDEX))) (%ERROR 'RANGE "the string has no such index" INDEX))))

(MOVD 'CL:CHAR 'CL:SCHAR)

; Is true if the characters A and B are the same.
; Raises BAD-ARGUMENT.
(DE CL:CHAR= (A B)
  (EQ (CL:CHAR-CODE A) (CL:CHAR-CODE B)))

; Returns CHARACTER in upper case.
; Raises BAD-ARGUMENT.
(DE CL:CHAR-UPCASE (CHARACTER)
  (CL:CODE-CHAR (U-CASECODE (CL:CHAR-CODE CHARACTER))))

; Returns CHARACTER in lower case.
; Raises BAD-ARGUMENT.
(DE CL:CHAR-DOWNCASE (CHARACTER)
  (CL:CODE-CHAR (L-CASECODE (CL:CHAR-CODE CHARACTER))))

; Is true if CHARACTER is from `a` to `z`, in either case.
; Raises BAD-ARGUMENT.
(DE CL:ALPHA-CHAR-P (CHARACTER)
  (<= 65 (U-CASECODE (CL:CHAR-CODE CHARACTER)) 90))

; Returns the value of CHARACTER as a digit in BASE, or 10, or NIL if it is none.
(DE CL:DIGIT-CHAR-P (CHARACTER &OPTIONAL BASE)
  (AND (OR (CL:ALPHA-CHAR-P CHARACTER) (FIXP (MKATOM (MKSTRING CHARACTER)))) (%DIGITS-VALUE CHARACTER (OR BASE 10))))
