// Faster adders than Yosys's own, which ABC would map as they are. Of two rules, techmap takes the first by name.

// Sklansky's tree of carries, which has half the levels of Brent and Kung's.
(* techmap_celltype = "$lcu" *)
module _80_carries (P, G, CI, CO);
  parameter WIDTH = 2;
  (* force_downto *) input [WIDTH-1:0] P, G;
  input CI;
  (* force_downto *) output [WIDTH-1:0] CO;

  wire [1023:0] _TECHMAP_DO_ = "proc; opt -fast";
  (* force_downto *) reg [WIDTH-1:0] p, g;
  integer level, i;

  always @* begin
    p = P;
    g = G;
    g[0] = g[0] | p[0] & CI;
    for (level = 0; level < $clog2(WIDTH); level = level + 1)
      for (i = 0; i < WIDTH; i = i + 1)
        if (i[level]) begin
          g[i] = g[i] | p[i] & g[(i >> level << level) - 1];
          p[i] = p[i] & p[(i >> level << level) - 1];
        end
  end

  assign CO = g;
endmodule

// A full adder whose carry does not wait for an XOR.
(* techmap_celltype = "$fa" *)
module _80_full_adder (A, B, C, X, Y);
  parameter WIDTH = 1;
  (* force_downto *) input [WIDTH-1:0] A, B, C;
  (* force_downto *) output [WIDTH-1:0] X, Y;

  assign Y = A ^ B ^ C;
  assign X = A & B | C & (A | B);
endmodule
