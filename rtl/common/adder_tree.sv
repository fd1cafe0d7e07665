`default_nettype none

// The sum of Terms words, wrapped to their width.
//
// - Timing: a cycle for each level of four terms into one, so none for one term. It cannot be stalled.
module adder_tree #(
    parameter int Terms = 8,
    parameter int Width = 32,
    localparam int Levels = ($clog2(Terms) + 1) / 2
) (
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire                    clk_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire  [Terms*Width-1:0] terms_i,
    output logic [      Width-1:0] sum_o
);
  for (genvar level = 0; level <= Levels; level++) begin : g_level
    localparam int Sums = (Terms + 4 ** level - 1) / 4 ** level;
    logic [Sums*Width-1:0] sums;

    if (level == 0) begin : g_terms
      assign sums = terms_i;
    end else begin : g_sums
      logic [4*Sums*Width-1:0] terms;

      assign terms = (4 * Sums * Width)'(g_level[level-1].sums);
      always_ff @(posedge clk_i) begin
        for (int i = 0; i < Sums; i++) begin
          sums[i*Width+:Width] <= terms[4*i*Width+:Width] + terms[(4*i+1)*Width+:Width] +
              terms[(4*i+2)*Width+:Width] + terms[(4*i+3)*Width+:Width];
        end
      end
    end
  end

  assign sum_o = g_level[Levels].sums;
endmodule
