; A stack that is a tree. ENVIRON keeps frames that would have gone, so the
; extensions of EXPLORE share one basic frame; and the funarg that PEEK is
; called through has its access link far from its control link.

(SETQ MARKS NIL)

(DE EXPLORE (TREASURE)
  (DESCEND 'CAVE)
  (SURVEY (FUNCTION PEEK) 'ROCKS)
  (DESCEND 'WELL))

(DE DESCEND (PLACE)
  (SETQ MARKS (CONS (ENVIRON 1) MARKS)))

(DE SURVEY (LOOK TREASURE)
  (FUNCALL LOOK))

(DE PEEK ()
  (PRINT (LIST 'FOUND TREASURE)))   ; pause here

(EXPLORE 'GOLD)

; EXPLORE has returned, but its variables can still be read.
(MAPC MARKS (LAMBDA (MARK) (PRINT (ENVEVAL '(LIST TREASURE 'NEAR PLACE) MARK))))
