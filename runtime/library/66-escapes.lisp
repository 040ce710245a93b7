; Ways out of a form, and what is done on the way.

;;; Section: Errors

; (CATCH tag form…)
; Returns the value of the last form, or that of a THROW to the value of TAG while they run.
(DEFMACRO CATCH (TAG &REST FORMS)
  (%CODE `(%CATCH ,TAG (%THUNK ,@FORMS))))

; (UNWIND-PROTECT form cleanup…)
; Returns the value of FORM, and evaluates the cleanups however it is left: by its
; end, an error, THROW, GO, RETURN, RETFROM or FAIL. A switch such as PRODUCE does not leave it.
(DEFMACRO UNWIND-PROTECT (FORM &REST CLEANUPS)
  (%CODE `(%UNWIND-PROTECT (%THUNK ,FORM) (%THUNK ,@CLEANUPS))))
