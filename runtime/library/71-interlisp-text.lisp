; The Interlisp manual's less common functions of strings, characters and dates.

; STRPOS with its options.
(DE %STRPOS (PATTERN X START SKIP ANCHOR TAIL CASES BACKWARDS)
  (AND CASES (%ERROR 'BAD-ARGUMENT "there are no case arrays" CASES))
  (LET* ((WANTED (CHCON PATTERN))
         (SIZE (NCHARS X))
         (SPAN (SUB1 (LENGTH WANTED)))
         (FROM (COND ((NULL START) (IF BACKWARDS SIZE 1)) ((MINUSP START) (+ SIZE START 1)) (T START))))
    (FOR AT FROM (IF BACKWARDS (- FROM SPAN) FROM) BY (IF BACKWARDS -1 1) WHILE (AND (<= 1 AT) (<= (+ AT SPAN) SIZE))
      DO (IF (FOR CODE IN WANTED AS I FROM AT ALWAYS (OR (EQ CODE (NTHCHARCODE X I)) (AND SKIP (EQ CODE (CHCON1 SKIP)))))
             (RETURN (IF TAIL (IF BACKWARDS (SUB1 AT) (+ AT SPAN 1)) AT)))
      REPEATUNTIL ANCHOR)))

; The line end is the one that this Lisp reads and writes, where Interlisp's was CR.
(SETQ %CHARACTER-NAMES
      '(NULL 0 BELL 7 BS 8 BACKSPACE 8 TAB 9 LF 10 LINEFEED 10 EOL 10 NEWLINE 10 FF 12 FORM 12 PAGE 12 CR 13 RETURN 13
        ESC 27 ESCAPE 27 TENEXEOL 31 SPACE 32 SP 32 DEL 127 DELETE 127 RUBOUT 127))

(DE %DIGITS-VALUE (DIGITS BASE)
  (FOR CODE IN (CHCON (U-CASE (MKSTRING DIGITS))) BIND (VALUE _ 0) DIGIT
    DO (SETQ DIGIT (IF (> CODE 64) (- CODE 55) (- CODE 48)))
       (IF (< -1 DIGIT BASE) (SETQ VALUE (+ (* VALUE BASE) DIGIT)) (RETURN NIL))
    FINALLY (RETURN VALUE)))

; Returns the code of a character's name, or NIL.
(DE %NAMED-CODE (NAME)
  (LET ((FIRST (NTHCHAR NAME 1)) (REST (SUBSTRING NAME 2)) (COMMA (OR (STRPOS "," NAME 2) (STRPOS "-" NAME 2))))
    (COND ((NULL REST) (CHCON1 NAME))
          ((LISTGET %CHARACTER-NAMES (MKATOM (U-CASE NAME))))
          ((AND (MEMB FIRST '(^ ↑)) (%NAMED-CODE REST)) (BITCLEAR (%NAMED-CODE REST) 96))
          ((AND (EQ FIRST '|#|) (%NAMED-CODE REST)) (+ 128 (%NAMED-CODE REST)))
          ((AND COMMA (< COMMA (NCHARS NAME)))
           (LET* ((PREFIX (SUBSTRING NAME 1 (SUB1 COMMA)))
                  (SET (OR (LISTGET '(META 1 FUNCTION 2 GREEK 38 CYRILLIC 39) (MKATOM (U-CASE PREFIX))) (%DIGITS-VALUE PREFIX 8)))
                  (CODE (OR (%DIGITS-VALUE (SUBSTRING NAME (ADD1 COMMA)) 8) (%NAMED-CODE (SUBSTRING NAME (ADD1 COMMA))))))
             (AND SET CODE (+ (* 256 SET) CODE))))
          (T (%DIGITS-VALUE NAME 8)))))

;;; Section: Strings and symbols

; Returns the code of the character NAME, or a list of the codes for a list. A name is the character itself, `^A` for
; a control character, octal digits, or one such as `SPACE`, `TAB`, `CR`, `LF` and `EOL`.
; Raises BAD-ARGUMENT.
(DE CHARCODE.DECODE (NAME)
  (COND ((NULL NAME) NIL)
        ((LISTP NAME) (CONS (CHARCODE.DECODE (CAR NAME)) (CHARCODE.DECODE (CDR NAME))))
        ((%NAMED-CODE NAME))
        (T (%ERROR 'BAD-ARGUMENT "no character has this name" NAME))))

; Is CHARCODE.DECODE of NAME, which is not evaluated.
; Raises BAD-ARGUMENT.
(DEFMACRO CHARCODE (NAME)
  (KWOTE (CHARCODE.DECODE NAME)))

; Is true if X is the code of a character.
(DE CHARCODEP (X)
  (AND (SMALLP X) (<= 0 X 1114111)))

(MOVD 'CHARACTER 'FCHARACTER)

; Returns a string of the characters with a list of CODES.
; Raises NOT-NUMBER, BAD-ARGUMENT.
(DE CONCATCODES (CODES)
  (%CHANGEABLE (CONCATLIST (MAPCAR CODES (FUNCTION CHARACTER)))))

; Returns the atom whose characters have a list of CODES.
; Raises NOT-NUMBER, BAD-ARGUMENT.
(DE PACKC (CODES)
  (MKATOM (CONCATCODES CODES)))

; Is SUBSTRING, but returns an atom.
; Raises NOT-NUMBER.
(DE SUBATOM (X &OPTIONAL FIRST LAST)
  (MKATOM (SUBSTRING X FIRST LAST)))

; Is true if the texts of A and B differ only in the case of `a` to `z`.
(DE STRING-EQUAL (A B)
  (STREQUAL (U-CASE (MKSTRING A)) (U-CASE (MKSTRING B))))

(MOVD 'STRING-EQUAL 'STRING.EQUAL)

; Is true if the text of X has none of `a` to `z`.
(DE U-CASEP (X)
  (STREQUAL (MKSTRING X) (U-CASE (MKSTRING X))))

; Returns the CODE of a letter from `a` to `z` in upper case, and any other as it is.
; Raises NOT-NUMBER.
(DE U-CASECODE (CODE)
  (IF (<= 97 CODE 122) (- CODE 32) CODE))

; Returns the CODE of a letter from `A` to `Z` in lower case, and any other as it is.
; Raises NOT-NUMBER.
(DE L-CASECODE (CODE)
  (IF (<= 65 CODE 90) (+ CODE 32) CODE))

; Returns a set of CHARACTERS for STRPOSL, or if NEGATED is true of all others. Each is a character or a code.
(DE MAKEBITTABLE (CHARACTERS &OPTIONAL NEGATED)
  (OBJECT "codes" (FOR X IN CHARACTERS COLLECT (OR (FIXP X) (CHCON1 X))) "negated" NEGATED))

; Returns the position of the first character of X, from START on, that is among CHARACTERS,
; or if NEGATED is true that is not; or NIL. With BACKWARDS it searches toward the front.
; Raises NOT-NUMBER.
(DE STRPOSL (CHARACTERS X &OPTIONAL START NEGATED BACKWARDS)
  (LET ((SET (OR (OBJECTP CHARACTERS) (MAKEBITTABLE CHARACTERS)))
        (SIZE (NCHARS X)))
    (FOR AT FROM (COND ((NULL START) (IF BACKWARDS SIZE 1)) ((MINUSP START) (+ SIZE START 1)) (T START))
      BY (IF BACKWARDS -1 1) WHILE (<= 1 AT SIZE)
      THEREIS (EQ (NULL (MEMB (NTHCHARCODE X AT) (REF SET "codes"))) (NEQ (NULL NEGATED) (NULL (REF SET "negated")))))))

; Returns a string of N characters that can change. Each is INITIAL, a character or a code, or else has the code 0.
; Raises NOT-NUMBER, BAD-ARGUMENT.
(DE ALLOCSTRING (N &OPTIONAL INITIAL)
  (LET ((FILLER (CHARACTER (OR (FIXP INITIAL) (AND INITIAL (CHCON1 INITIAL)) 0))))
    (%CHANGEABLE (CONCATLIST (FOR I FROM 1 TO N COLLECT FILLER)))))

; Takes the first character off STRING, and returns its code, or NIL if there is none.
; Raises NOT-STRING.
(DE GNCCODE (STRING)
  (PROG1 (CHCON1 STRING) (%CHANGE-STRING STRING (OR (SUBSTRING STRING 2) ""))))

; Takes the last character off STRING, and returns its code, or NIL if there is none.
; Raises NOT-STRING.
(DE GLCCODE (STRING)
  (PROG1 (NTHCHARCODE STRING -1) (%CHANGE-STRING STRING (OR (SUBSTRING STRING 1 -2) ""))))

; Is GNCCODE, but returns the character.
; Raises NOT-STRING.
(DE GNC (STRING)
  (PROG1 (NTHCHAR STRING 1) (GNCCODE STRING)))

; Is GLCCODE, but returns the character.
; Raises NOT-STRING.
(DE GLC (STRING)
  (PROG1 (NTHCHAR STRING -1) (GLCCODE STRING)))

; Writes the text of NEW over that of STRING from POSITION on, and returns the string.
; Raises NOT-STRING, NOT-NUMBER, RANGE.
(DE RPLSTRING (STRING POSITION NEW)
  (LET* ((AT (IF (MINUSP POSITION) (+ (NCHARS STRING) POSITION 1) POSITION))
         (AFTER (+ AT (NCHARS NEW))))
    (IF (AND (>= AT 1) (<= AFTER (ADD1 (NCHARS STRING))))
        (%CHANGE-STRING STRING (CONCAT (IF (> AT 1) (SUBSTRING STRING 1 (SUB1 AT)) "") NEW (OR (SUBSTRING STRING AFTER) "")))
        (%ERROR 'RANGE "the new text does not fit in the string at" POSITION))))

; Is RPLSTRING of the character with a CODE.
; Raises NOT-STRING, NOT-NUMBER, RANGE, BAD-ARGUMENT.
(DE RPLCHARCODE (STRING POSITION CODE)
  (RPLSTRING STRING POSITION (CHARACTER CODE)))

;;; Section: Time

(SETQ %MONTHS '("Jan" "Feb" "Mar" "Apr" "May" "Jun" "Jul" "Aug" "Sep" "Oct" "Nov" "Dec"))

; Returns the time of SECONDS, or the present, as Interlisp writes it: "14-Mar-2026 18:22:05".
; Raises NOT-NUMBER, TIME.
(DE GDATE (&OPTIONAL SECONDS)
  (LET ((TIME (OR SECONDS (IDATE))))
    (FORMAT "~2D-~A-~D ~A" (TIME-PART TIME 'DAY) (REF %MONTHS (TIME-PART TIME 'MONTH)) (TIME-PART TIME 'YEAR)
            (SUBSTRING (TIME-FORMAT TIME) 12 -2))))

; Returns the present time as GDATE writes it.
(DE DATE ()
  (GDATE))

; Returns the seconds since the start of 1970 for TEXT as GDATE writes it, or NIL if it is no such time.
; A year of two digits is in the 1900s. With no TEXT it is the present.
; Raises NOT-STRING.
(DE IDATE (&OPTIONAL TEXT)
  (IF (NULL TEXT)
      (QUOTIENT (CLOCK) 1000)
      (LET* ((PARTS (CDR (REGEX-MATCH "^ *(\\d+)-(\\w{3})-(\\d+) +(\\d+):(\\d\\d)(?::(\\d\\d))?" TEXT)))
             (MONTH (FOR I FROM 1 AS NAME IN %MONTHS THEREIS (STRING-EQUAL NAME (CADR PARTS))))
             (YEAR (PARSE-NUMBER (CADDR PARTS))))
        (AND MONTH
             (CAR (NLSETQ (TIME-PARSE (FORMAT "~4,'0D-~2,'0D-~2,'0DT~2,'0D:~A:~AZ" (IF (< YEAR 100) (+ YEAR 1900) YEAR) MONTH
                                              (CAR PARTS) (CADDDR PARTS) (REF PARTS 5) (OR (REF PARTS 6) "00")))))))))
