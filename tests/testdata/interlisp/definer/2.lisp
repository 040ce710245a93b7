; The saved file defines DEFN, and the text that it is given stays typed: * multiplies.
(defn triple (n) (* 3 n))
(print (triple 2))
