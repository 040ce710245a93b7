{ A routine with more scalars than are kept in registers: each activation still has its own. }
program crowded(output);

function mix(depth: integer): integer;
var
  v0, v1, v2, v3, v4, v5, v6, v7, v8, v9, v10, v11, v12, v13, v14, v15, v16, v17, v18, v19,
  v20, v21, v22, v23, v24, v25, v26, v27, v28, v29, v30, v31, v32, v33, v34, v35, v36, v37, v38, v39: integer;
begin
  v0 := depth + 0; v1 := depth + 1; v2 := depth + 2; v3 := depth + 3; v4 := depth + 4;
  v5 := depth + 5; v6 := depth + 6; v7 := depth + 7; v8 := depth + 8; v9 := depth + 9;
  v10 := depth + 10; v11 := depth + 11; v12 := depth + 12; v13 := depth + 13; v14 := depth + 14;
  v15 := depth + 15; v16 := depth + 16; v17 := depth + 17; v18 := depth + 18; v19 := depth + 19;
  v20 := depth + 20; v21 := depth + 21; v22 := depth + 22; v23 := depth + 23; v24 := depth + 24;
  v25 := depth + 25; v26 := depth + 26; v27 := depth + 27; v28 := depth + 28; v29 := depth + 29;
  v30 := depth + 30; v31 := depth + 31; v32 := depth + 32; v33 := depth + 33; v34 := depth + 34;
  v35 := depth + 35; v36 := depth + 36; v37 := depth + 37; v38 := depth + 38; v39 := depth + 39;
  if depth > 0 then v0 := mix(depth - 1);
  mix := v0 + v1 + v2 + v3 + v4 + v5 + v6 + v7 + v8 + v9 + v10 + v11 + v12 + v13 + v14 + v15 + v16 + v17 + v18 + v19 +
    v20 + v21 + v22 + v23 + v24 + v25 + v26 + v27 + v28 + v29 + v30 + v31 + v32 + v33 + v34 + v35 + v36 + v37 + v38 + v39
end;

begin
  writeln(mix(3):1)
end.
