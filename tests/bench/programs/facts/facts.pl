:- initialization(main, main).
:- dynamic edge/2.

other_end(I, Target) :- I mod 2 =:= 1, !, once(edge(I, Target)).
other_end(I, Source) :- Target is I - 1, once(edge(Source, Target)).

main :-
    read_line_to_string(user_input, Line),
    number_string(N, Line),
    forall(between(1, N, I), (Target is I * 7 mod N, assertz(edge(I, Target)))),
    aggregate_all(sum(X), (between(1, N, I), other_end(I, X)), Total),
    Sum is Total mod 1000003,
    writeln(Sum).
