; The executive: a loop that reads, evaluates and prints. A break is the same
; loop, run on top of the frame that failed.

; For each open loop, innermost first, a pair: its process, and the frame in
; which it is obeying a form.
(SETQ %LEVELS NIL)
; In a context that :TRY made, a pair: the one before, and where the break stood there.
(SETQ %TRIED NIL)
(SETQ %PROMPTING NIL)
(SETQ %REPL NIL)   ; an executive is to run once the program has loaded
(SETQ %BREAK NIL)

;;; Section: The executive

; Has an error that nothing handles open a break, if ON is true, with prompts if PROMPTING is. It
; returns ON.
(DE BREAKONERROR (ON &OPTIONAL PROMPTING)
  (SETQ %REPL ON)
  (SETQ %PROMPTING PROMPTING)
  (SETQ %BREAK (AND ON (FUNCTION %BREAK-ON-ERROR)))
  ON)

; Reads forms and prints their values, with prompts if PROMPTING is true, until the input ends.
(DE REPL (&OPTIONAL PROMPTING)
  (BREAKONERROR T (OR PROMPTING %PROMPTING))
  (SETQ %LEVELS NIL)
  (%LISTEN NIL))

; Opens a break, and returns the value that `:return` gives.
(DE EXECUTIVE ()
  (CAR (%OPEN-BREAK "breakpoint")))

(DE %INTERRUPTED ()
  (%OPEN-BREAK "interrupted"))

(DE %BREAK-ON-ERROR (CODE MESSAGE CULPRIT)
  (OR (%OPEN-BREAK (CONCAT "error: " MESSAGE (%ADVICE CODE CULPRIT))) (%START-AGAIN CODE)))

; Returns a list of the value to go on with, or NIL to try again.
(DE %OPEN-BREAK (MESSAGE)
  (LET ((FRAME (OR (%USER-FRAME 1) (ENVIRON NIL)))
        (BEFORE %BREAK))
    (%SAY MESSAGE)
    (%SAY "break " (LENGTH (OR %LEVELS '(T))) " in " (%DESCRIBE-FRAME FRAME) "; :help lists the commands")
    (SETQ %BREAK (FUNCTION %BREAK-ON-ERROR))
    (PROG1 (%UNCAUGHT (LAMBDA () (%LISTEN FRAME)))   ; no ERRORSET below sees its errors
           (SETQ %BREAK BEFORE))))

(DE %SAY (&REST ITEMS)
  (TAB 0 T)
  (PRIN1 (CONCATLIST ITEMS) T)
  (TERPRI T))

(DE %DESCRIBE-FRAME (FRAME)
  (LET ((PLACE (%FRAME-PLACE FRAME)))
    (IF PLACE
        (CONCAT (FRAMENM FRAME) " at " (CAR PLACE) ":" (CADR PLACE) ":" (CADDR PLACE))
        (FRAMENM FRAME))))

; FAILING is NIL at the top level. STATE holds the frame in which forms are evaluated.
(DE %LISTEN (FAILING)
  (LET* ((OUTER (OR %LEVELS (AND FAILING (LIST NIL))))
         (STATE (LIST FAILING)))
    (BIND ANSWER UNTIL (SETQ ANSWER (%OBEY OUTER FAILING STATE))
      FINALLY (SETQ %LEVELS (AND (CAR OUTER) OUTER))
              (RETURN (LISTP ANSWER)))))

; Reads and obeys one form. To end the loop it returns T, or a list of a value.
(DE %OBEY (OUTER FAILING STATE)
  (SETQ %LEVELS (CONS (CONS (THIS-PROCESS) (ENVIRON 1)) OUTER))
  (LET ((FORM (%PROMPT (LENGTH OUTER))))
    (COND ((NULL FORM) (%END-OF-INPUT OUTER))
          ((%COMMANDP (CAR FORM)) (%COMMAND (CAR FORM) OUTER FAILING STATE))
          (T (%ANSWER (%EVALUATE (CAR FORM) (CAR STATE)))))))

(DE %COMMANDP (FORM)
  (AND (LITATOM FORM) (EQ (NTHCHAR FORM 1) ':)))

(DE %EVALUATE (FORM FRAME)
  (IF FRAME (ENVEVAL FORM (%REVEALED FRAME)) (%EVAL-TOP FORM)))

; Other processes get a turn after each form. If one of them breaks, the console is its.
(DE %ANSWER (VALUE)
  (TAB 0 T)
  (PRINT VALUE T)
  (DO (YIELD) REPEATUNTIL (OR (NULL %LEVELS) (EQ (CAAR %LEVELS) (THIS-PROCESS))))
  NIL)

; Returns a list of the next form, or NIL at the end of the input. With no LEVEL
; the form is a command's, and there is no prompt.
(DE %PROMPT (LEVEL)
  (PROG (FORM)
    AGAIN (SETQ FORM (NLSETQ (%READ-FORM (AND LEVEL (CONCAT (IF (ZEROP LEVEL) "" LEVEL) "> ")) %PROMPTING)))
          (IF FORM (RETURN (CAR FORM)))
          (%SAY "error: " (CADR (ERRORN)))
          (IF (EQ (CAR (ERRORN)) 'FILE) (LOGOUT) (GO AGAIN))))

; A breakpoint in a program that has no executive lets it go on.
(DE %END-OF-INPUT (OUTER)
  (IF (CAR OUTER) (%ABORT (CAR OUTER)) (OR (AND OUTER (NOT %REPL)) (LOGOUT))))

(DE %ABORT (LEVEL)
  (COND ((NULL LEVEL)   ; no executive has started yet
         (IF %REPL
           THEN (ENVAPPLY (FUNCTION REPL) NIL NIL NIL)
           ELSE (SETQ %BREAK NIL) (%ERROR 'USER "aborted in a break")))
        ((OR (EQ (CAR LEVEL) (THIS-PROCESS)) (EQ (STATUS (CAR LEVEL)) 'DONE)) (RETFROM NIL (CDR LEVEL)))
        (T (SETQ %LEVELS (MEMB LEVEL %LEVELS))
           (ENVEVAL NIL NIL NIL))))

(DE %COMMAND (COMMAND OUTER FAILING STATE)
  (COND ((EQ COMMAND :HELP) (%HELP))
        ((EQ COMMAND :QUIT) (LOGOUT))
        ((EQ COMMAND :UNDO) (%UNDO))
        ((EQ COMMAND :TRY) (%TRY))
        ((EQ COMMAND :SAVE) (%SAVE (AND (%MORE-ON-LINE) (CAR (%PROMPT NIL)))))
        ((NOT (MEMB COMMAND '(:BT :FRAME :VARS :RETRY :RETURN :ABORT :TOP)))
         (%SAY "there is no command " (L-CASE COMMAND) "; :help lists them"))
        (T (LET ((OPERAND (AND (MEMB COMMAND '(:BT :FRAME :RETURN)) (%MORE-ON-LINE) (CAR (%PROMPT NIL)))))
             (SELECTQ (AND FAILING COMMAND)
               (:BT (%BACKTRACE FAILING (OR (SMALLP OPERAND) 30)))
               (:FRAME (%SELECT-FRAME OPERAND FAILING STATE))
               (:VARS (%SHOW-VARIABLES (CAR STATE)))
               (:RETRY (SETQ %RETRIED (CAR STATE)) T)
               (:RETURN (LIST (%EVALUATE OPERAND (CAR STATE))))
               (:ABORT (%ABORT (CAR OUTER)))
               (:TOP (%ABORT (CAR (LAST OUTER))))
               (%SAY (L-CASE COMMAND) " works only in a break"))))))

(DE %HELP ()
  (%SAY "Type a form to evaluate it. An error or Ctrl-C opens a break, where forms see the failing frame.
  :bt N         list the frames, or the first N
  :frame N      evaluate in frame N from now on
  :vars         show that frame's variables
  :retry        try again: the name that had no meaning, or else that frame's function from its start
  :return FORM  go on, with this value for what was missing or wrong
  :abort        leave this break; :top leaves them all
  :try          go on in a new context, where changes can be undone
  :undo         come back to things as they were at the latest :try
  :save \"FILE\"  write the definitions typed here, and the variables, for LOAD
  :quit         end the session"))

(DE %BACKTRACE (FAILING MOST)
  (FOR N FROM 1 AS (FRAME _ (%USER-FRAME 1 FAILING)) BY (%USER-FRAME 2 FRAME) WHILE FRAME
    DO (WHEN (> N MOST)
         (%SAY "  and more; :frame N reaches any")
         (RETURN))
       (%SAY "  " N " " (%DESCRIBE-FRAME FRAME) (IF (%ARGUMENTS-AT FRAME) (CONCAT ", with " (%ARGUMENTS-AT FRAME)) ""))
    REPEATUNTIL (AND (EQ (FRAMENM FRAME) 'TOP-LEVEL) (EQUAL (CAR (%FRAME-PLACE FRAME)) "input"))))

(DE %SELECT-FRAME (N FAILING STATE)
  (LET ((FRAME (AND (SMALLP N) (> N 0) (%USER-FRAME N FAILING))))
    (IF FRAME
      THEN (RPLACA STATE FRAME) (%SAY "  " N " " (%DESCRIBE-FRAME FRAME))
      ELSE (%SAY "there is no frame " N "; :bt lists them"))))

(DE %SHOW-VARIABLES (FRAME)
  (OR (FOR NAME IN (AND (FRAMENM FRAME) (VARIABLES FRAME)) AS VALUE IN (AND (FRAMENM FRAME) (STKARGS FRAME))
        UNLESS (EQ (STRPOS "$$" NAME) 1)
        COLLECT (%SAY "  " NAME " = " (%SHOW VALUE)))
      (%SAY "  no variables"))
  NIL)

(DE %TRY ()
  (LET ((TRIED (CONS (CONTEXT) (ENVIRON 2))))
    (%ENTER-CONTEXT (NEWCONTEXT))
    (SETQ %TRIED TRIED)
    (%SAY "in a new context; :undo comes back")))

(DE %UNDO ()
  (LET ((TRIED %TRIED))
    (IF TRIED
      THEN (%ENTER-CONTEXT (CAR TRIED))
           (%SAY "back as it was at :try")
           (ENVEVAL NIL (CDR TRIED) (CDR TRIED))
      ELSE (%SAY "there is no :try to undo"))))
