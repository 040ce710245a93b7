// Package lisp is the guest side of Lisp.
package lisp
