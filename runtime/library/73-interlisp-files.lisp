; The Interlisp manual's less common functions of files, and what saved files expect of the system.

; The variables that Interlisp has set. They are given these values only when a saved file is loaded.
(SETQ %SYSTEM-VARIABLES
      '((COMMENTFLG . *) (**COMMENT**FLG . "  **COMMENT**  ") (PRETTYFLG . T) (DFNFLG) (DWIMFLG) (FILEPKGFLG) (LISPXHIST)
        (SYSPROPS EXPR CODE MACRO DMACRO ADVICE ADVISED READVICE BROKEN VALUE) (DIRECTORIES) (LISPUSERSDIRECTORIES)
        (GLOBALVARS) (NLAMA) (NLAML) (LAMA) (FILELST) (TTY . T) (USERNAME . USER) (SYSSPECVARS) (USERMACROS) (LISPXMACROS) (EDITMACROS)
        (CLISPRECORDTYPES RECORD TYPERECORD DATATYPE PROPRECORD ASSOCRECORD ARRAYRECORD ATOMRECORD HASHLINK ACCESSFNS BLOCKRECORD)
        (MAX.SMALLP . 65535) (MIN.SMALLP . -65536) (MAX.FIXP . 2147483647) (MIN.FIXP . -2147483648)
        (BITSPERBYTE . 8) (BITSPERWORD . 16) (BITSPERCELL . 32) (BYTESPERWORD . 2) (BYTESPERCELL . 4) (WORDSPERCELL . 2)
        (BYTESPERPAGE . 512) (WORDSPERPAGE . 256)
        (*STANDARD-INPUT* . T) (*STANDARD-OUTPUT* . T) (*ERROR-OUTPUT* . T) (*TERMINAL-IO* . T) (*QUERY-IO* . T) (*TRACE-OUTPUT* . T)
        (*FEATURES* :INTERLISP :XEROX :COMMON) (*MODULES*) (*LOAD-VERBOSE*) (MAX.FLOAT . 1.7976931348623157E308)
        (CL:PI . 3.141592653589793)
        (CL:MOST-POSITIVE-FIXNUM . 4611686018427387903) (CL:MOST-NEGATIVE-FIXNUM . -4611686018427387904)))

; The saved files loaded so far, latest first.
(SETQ %SAVED-FILES NIL)

(DE %NOTE-SAVED-FILE (NAME)
  (OR %SAVED-FILES
      (FOR PAIR IN %SYSTEM-VARIABLES UNLESS (BOUNDP (CAR PAIR)) DO (SETTOPVAL (CAR PAIR) (COPY (CDR PAIR)))))
  (OR (BOUNDP '*READTABLE*) (SETTOPVAL '*READTABLE* (%NEW-RECORD '(READTABLEP) 0)))
  (PUSH %SAVED-FILES NAME))

; Lists a file name's folder, with its final slash, and then its name and extension. Those it lacks are NIL.
(DE %NAME-PARTS (FILE)
  (CDR (REGEX-MATCH "^(?s)(.*[/>}])?([^.;]*)(?:\\.([^;]*))?" (IF (STREAMP FILE) (FULLNAME FILE) FILE))))

; Lists the folders in which a saved file's companions may lie: those of the saved files so far,
; the three that are beside those in Medley, and those that the program has named.
(DE %LIKELY-FOLDERS ()
  (LET ((OWN (FOR FILE IN %SAVED-FILES COLLECT (OR (CAR (%NAME-PARTS FILE)) ""))))
    (APPEND OWN
            (FOR FOLDER IN OWN JOIN (FOR OTHER IN '("library" "lispusers" "sources") COLLECT (CONCAT FOLDER "../" OTHER "/")))
            (FOR FOLDER IN (APPEND (LISTP (GETTOPVAL 'DIRECTORIES)) (LISTP (GETTOPVAL 'LISPUSERSDIRECTORIES)))
              WHEN (OR (STRINGP FOLDER) (%VARIABLEP FOLDER)) COLLECT (CONCAT FOLDER "/"))
            '(""))))

; What the files named here define is in this library already.
(DE %LOADEDP (NAME)
  (FOR FILE IN (APPEND %SAVED-FILES '(COMPILEBANG CML CMLARRAY CMLSPECIALFORMS COROUTINE))
    THEREIS (EQUAL (CADR (%NAME-PARTS FILE)) (CADR (%NAME-PARTS NAME)))))

(DE %DECLARATIONP (FORM)
  (AND (%HEADED FORM 'DECLARE:) (INTERSECTION FORM '(EVAL@COMPILE DOEVAL@COMPILE))))

; Declarations serve the compiler, and a use of one that is missing is an error later, so their file need not be found.
(DE %LOAD-COMPANION (NAME OPTIONS)
  (LET ((FILE (FINDFILE (REGEX-REPLACE "\\.(LCOM|DCOM|DFASL)$" NAME ""))))
    (COND ((MEMB 'LOADCOMP OPTIONS) (AND FILE (%LOAD-ONLY FILE (FUNCTION %DECLARATIONP))))
          (FILE (LOAD FILE))
          ((OR (MEMB 'NOERROR OPTIONS) (STRING-ENDS NAME ".ALL")) NIL)
          (T (%ERROR 'NO-FILE "this file is not in any granted folder beside the one that asks for it" NAME)))))

;;; Section: What saved files hold

; (FILESLOAD (option…) name…)
; Loads the source of each file that is not loaded yet, as FINDFILE finds it, and returns NIL.
; After the OPTION `LOADCOMP` it evaluates only a file's declarations. Nothing is evaluated.
; Raises NO-FILE.
(DF FILESLOAD ITEMS
  (FOR ITEM IN (%WITHOUT-COMMENTS ITEMS) BIND OPTIONS
    DO (COND ((LISTP ITEM) (SETQ OPTIONS (APPEND ITEM OPTIONS)))
             ((NOT (%LOADEDP ITEM)) (%LOAD-COMPANION ITEM OPTIONS)))))

; (APPENDTOVAR variable item…)
; Is ADDTOVAR, at the end of the list.
; Raises NOT-SYMBOL.
(DF APPENDTOVAR ARGUMENTS
  (LET ((OLD (LISTP (GETTOPVAL (CAR ARGUMENTS)))))
    (SETTOPVAL (CAR ARGUMENTS) (APPEND OLD (LDIFFERENCE (CDR ARGUMENTS) OLD))))
  (CAR ARGUMENTS))

; Is SETTOPVAL. Interlisp's executive can undo it, and FAIL does not.
; Also /SETATOMVAL.
; Raises NOT-SYMBOL.
(DE /SETTOPVAL (SYMBOL X)
  (SETTOPVAL SYMBOL X))

(MOVD '/SETTOPVAL (PACK* '/ 'SETATOMVAL))

; Is PUTD. Interlisp's executive can undo it, and FAIL does not.
; Raises NOT-SYMBOL.
(DE /PUTD (NAME DEFINITION)
  (PUTD NAME DEFINITION))

; (MARKASCHANGED argument…)
; Evaluates its arguments, and returns NIL. It and its kin inform tools that this Lisp lacks: the file
; package, the spelling corrector, Masterscope, the linker and the keyboard's interrupts.
; Also UNMARKASCHANGED ADDSPELL SETTEMPLATE RELINK CHECKIMPORTS INTERRUPTCHAR.
(DE MARKASCHANGED (&REST ARGUMENTS) NIL)

(FOR NAME IN '(UNMARKASCHANGED ADDSPELL SETTEMPLATE RELINK CHECKIMPORTS INTERRUPTCHAR) DO (MOVD 'MARKASCHANGED NAME))

; (READVISE name…)
; Gives each NAME, which is not evaluated, the advice in its property `READVICE`, and lists the names.
; Raises NOT-FUNCTION.
(DF READVISE NAMES
  (FOR NAME IN NAMES DO (FOR ADVICE IN (CDR (GETPROP NAME 'READVICE)) DO (APPLY 'ADVISE (CONS NAME ADVICE))))
  NAMES)

; (REINSTALL-ADVICE name time advice…)
; Gives NAME each list of ADVICE at its TIME, `:BEFORE`, `:AFTER` or `:AROUND`, and returns the name. A piece is `(where form)`.
; Raises NOT-FUNCTION.
(DE REINSTALL-ADVICE (NAME &REST ADVICE)
  (FOR TAIL ON ADVICE BY (CDDR TAIL)
    DO (FOR PIECE IN (CADR TAIL)
         DO (ADVISE NAME (MKATOM (CL:SYMBOL-NAME (CAR TAIL))) (IF (EQ (CAR PIECE) :FIRST) 'FIRST 'LAST) (CADR PIECE))))
  NAME)

; Makes an array as ARRAY does, with a list of ELEMENTS.
; Raises NOT-NUMBER, BAD-ARGUMENT.
(DE READARRAY-FROM-LIST (SIZE TYPE ORIGIN ELEMENTS)
  (LET ((NEW (ARRAY SIZE TYPE NIL ORIGIN)))
    (FOR X IN ELEMENTS AS I FROM (ARRAYORIG NEW) AS N FROM 1 TO SIZE DO (SETA NEW I X))
    NEW))

; Returns X, which must have the TYPENAME TYPE.
; Raises BAD-ARGUMENT.
(DE \DTEST (X TYPE)
  (IF (TYPENAMEP X TYPE) X (%ERROR 'BAD-ARGUMENT (CONCAT "not of type " TYPE) X)))

; Calls FN with NIL and the code of each character that PRIN2 would print for X, and returns NIL.
(DE \MAPPNAME.INTERNAL (FN X)
  (FOR CODE IN (CHCON X T) DO (APPLY* FN NIL CODE)))

; Is LINELENGTH in saved files. Asked for the length when lists do not wrap, it gives 32767.
; Raises NOT-NUMBER.
(DE INTERLISP:LINELENGTH (&OPTIONAL N)
  (LET ((OLD (LINELENGTH N)))
    (IF (AND (NULL N) (ZEROP OLD)) 32767 OLD)))

;;; Section: The system

; Returns `D`, as Medley does, so that saved files choose their code for it.
(DE SYSTEMTYPE () 'D)

; Returns `TELOS`, which is none of Interlisp's machines.
(DE MACHINETYPE () 'TELOS)

;;; Section: Files

; Returns the name by which the file NAME can be read, or NIL. It looks beside the saved files that are loaded,
; in Medley's folders beside those, in the lists DIRECTORIES and LISPUSERSDIRECTORIES, and in the working folder.
; Raises NOT-STRING.
(DE FINDFILE (NAME)
  (FOR FOLDER IN (%LIKELY-FOLDERS) DO (AND (INFILEP (CONCAT FOLDER NAME)) (RETURN (MKATOM (CONCAT FOLDER NAME))))))

; Is LOAD, unless a saved file with that NAME has been loaded.
; Raises NO-FILE, FILE, SYNTAX.
(DE LOAD? (NAME)
  (IF (%LOADEDP NAME) NAME (LOAD NAME)))

; Is CLOSEF if FILE is open, and otherwise returns NIL.
(DE CLOSEF? (FILE)
  (AND FILE (OPENP FILE) (CLOSEF FILE)))

; Opens the file NAME as the primary input, and returns the one that was.
; Raises NO-FILE.
(DE INFILE (NAME)
  (INPUT (OPENFILE NAME 'INPUT)))

; Opens the file NAME as the primary output, and returns the one that was.
; Raises NO-FILE.
(DE OUTFILE (NAME)
  (OUTPUT (OPENFILE NAME 'OUTPUT)))

; Returns the open FILE, given that or its name. For NIL it is the primary input, or the output if ACCESS is `OUTPUT`.
; Raises FILE.
(DE GETSTREAM (FILE &OPTIONAL ACCESS)
  (COND ((EQ FILE T) T)
        ((NULL FILE) (IF (EQ ACCESS 'OUTPUT) (OUTPUT) (INPUT)))
        ((OPENP FILE))
        (T (%ERROR 'FILE "the file is not open" FILE))))

; Returns the parts of the name of FILE, as a property list with the keys `DIRECTORY`, `NAME` and `EXTENSION`.
; Raises NOT-STRING.
(DE UNPACKFILENAME (FILE)
  (FOR KEY IN '(DIRECTORY NAME EXTENSION) AS PART IN (%NAME-PARTS FILE) WHEN (AND PART (NOT (STREQUAL PART "")))
    JOIN (LIST KEY (MKATOM (IF (EQ KEY 'DIRECTORY) (OR (SUBSTRING PART 1 -2) PART) PART)))))

; Returns one PART of the name of FILE, as UNPACKFILENAME gives it.
; Raises NOT-STRING.
(DE FILENAMEFIELD (FILE PART)
  (LISTGET (UNPACKFILENAME FILE) PART))

; (PACKFILENAME key part…)
; Returns a file's name, given keys as for UNPACKFILENAME, each before its PART. The key `BODY` gives all
; the parts of another name, and the first of each wins. Interlisp's hosts and versions are left out.
; Raises NOT-STRING.
(DE PACKFILENAME (&REST ARGUMENTS)
  (LET* ((PARTS (FOR TAIL ON (OR (LISTP (CAR ARGUMENTS)) ARGUMENTS) BY (CDDR TAIL)
                  JOIN (IF (EQ (CAR TAIL) 'BODY) (AND (CADR TAIL) (UNPACKFILENAME (CADR TAIL))) (LIST (CAR TAIL) (CADR TAIL)))))
         (FOLDER (LISTGET PARTS 'DIRECTORY)))
    (MKATOM (FORMAT "~@[~A/~]~@[~A~]~@[.~A~]" (IF (EQ FOLDER '/) "" FOLDER) (LISTGET PARTS 'NAME) (LISTGET PARTS 'EXTENSION)))))

; (PACKFILENAME.STRING key part…)
; Is PACKFILENAME, but returns a string.
; Raises NOT-STRING.
(DE PACKFILENAME.STRING (&REST ARGUMENTS)
  (MKSTRING (APPLY (FUNCTION PACKFILENAME) ARGUMENTS)))

;;; Section: Input and output

(DE %BLANKP (CHARACTER)
  (MEMB (CHCON1 CHARACTER) '(9 10 12 13 32)))

(DE %BRACKETP (CHARACTER)
  (MEMB CHARACTER '(|(| |)| |[| |]| |"|)))

; Passes over white space in FILE, and returns the next character without reading it, or NIL at the end.
; Raises FILE.
(DE SKIPSEPRS (&OPTIONAL FILE)
  (UNTIL (EOFP FILE) DO (IF (%BLANKP (PEEKC FILE)) (READC FILE) (RETURN (PEEKC FILE)))))

; Reads up to the next white space, bracket or double quote in FILE, and returns that text.
; Raises FILE.
(DE RSTRING (&OPTIONAL FILE)
  (%CHANGEABLE (CONCATLIST (UNTIL (OR (EOFP FILE) (%BLANKP (PEEKC FILE)) (%BRACKETP (PEEKC FILE)))
                             COLLECT (AND (EQ (PEEKC FILE) '|%|) (READC FILE)) (READC FILE)))))

; Reads an atom from FILE, with its case kept. A bracket or a double quote is an atom by itself.
; Raises FILE, END-OF-FILE.
(DE RATOM (&OPTIONAL FILE)
  (SKIPSEPRS FILE)
  (IF (%BRACKETP (PEEKC FILE)) (READC FILE) (MKATOM (RSTRING FILE))))

; Is true if FILE has more to read. For the console it waits to find out.
; Raises FILE.
(DE READP (&OPTIONAL FILE)
  (NOT (EOFP FILE)))

; Is READC, but returns the character's code.
; Raises FILE, END-OF-FILE.
(DE READCCODE (&OPTIONAL FILE)
  (CHCON1 (READC FILE)))

; Is PEEKC, but returns the character's code.
; Raises FILE, END-OF-FILE.
(DE PEEKCCODE (&OPTIONAL FILE)
  (CHCON1 (PEEKC FILE)))

; Prints the character with a CODE, and returns NIL.
; Raises FILE, NOT-NUMBER.
(DE PRINTCCODE (CODE &OPTIONAL FILE)
  (PRIN1 (CHARACTER CODE) FILE)
  NIL)

; Ends the line unless one has just begun, and is true if it did.
; Raises FILE.
(DE FRESHLINE (&OPTIONAL FILE)
  (AND (> (POSITION FILE) 0) (PROGN (TERPRI FILE) T)))

(MOVD 'PRIN1 'PRIN3)
(MOVD 'PRIN1 'LISPXPRIN1)
(MOVD 'INTERLISP:PRIN2 'PRIN4)
(MOVD 'INTERLISP:PRIN2 'LISPXPRIN2)
(MOVD 'INTERLISP:PRINT 'LISPXPRINT)
(MOVD 'TERPRI 'LISPXTERPRI)
(MOVD 'SPACES 'LISPXSPACES)

; Prints MESSAGE on the console, and returns the key that is typed in answer, or DEFAULT at the end of the input.
; KEYS are atoms or lists that start with one, and are `Y` and `N` unless given. It ignores WAIT.
; Raises END-OF-FILE.
(DE ASKUSER (WAIT DEFAULT MESSAGE &OPTIONAL KEYS)
  (BIND (CHOICES _ (FOR KEY IN (OR KEYS '(Y N)) COLLECT (CAR (MKLIST KEY)))) ANSWER
    DO (MAPRINT (MKLIST MESSAGE) T NIL " ? ")
       (AND DEFAULT (NULL (SKIPSEPRS T)) (RETURN DEFAULT))
       (SETQ ANSWER (U-CASE (RATOM T)))
       (SETQ ANSWER (FIND KEY IN CHOICES SUCHTHAT (STRING-STARTS ANSWER (U-CASE KEY))))
       (AND ANSWER (RETURN ANSWER))))
