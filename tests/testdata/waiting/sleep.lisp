(print (sleep 0))
(print (sleep -1.5))
(print (nlsetq (sleep 'soon)))
