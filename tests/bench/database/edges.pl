% Prints the processor seconds that fill and search of edges.tel take, and the sum.
:- initialization(main, main).
:- dynamic edge/2.

other_end(I, Target) :- I mod 2 =:= 1, !, once(edge(I, Target)).
other_end(I, Source) :- Target is I - 1, once(edge(Source, Target)).

main([Size]) :-
    atom_number(Size, N),
    statistics(process_cputime, Start),
    forall(between(1, N, I), (Target is I * 7 mod N, assertz(edge(I, Target)))),
    once(edge(1, _)), once(edge(_, 1)), % an index is built when it is first needed
    statistics(process_cputime, Filled),
    aggregate_all(sum(X), (between(1, N, K), I is K * 7919 mod N + 1, other_end(I, X)), Sum),
    statistics(process_cputime, End),
    Fill is Filled - Start, Search is End - Filled,
    format("~6f ~6f ~d~n", [Fill, Search, Sum]).
