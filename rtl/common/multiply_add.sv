`default_nettype none

// addend_i plus the product of two signed words, in Width bits. Every block multiplies with this, so that one place
// holds the choice of cell.
//
// - Timing: the factors come Cuts enabled cycles before the addend, and the sum has no register. With a cut or two, the
//   first stage multiplies a_i by slices of b_i, and each other adds neighbours.
// - Area: least with the shorter factor as b_i.
module multiply_add #(
    parameter int AWidth = 32,
    parameter int BWidth = 24,
    parameter int Width  = 56,  // At least AWidth + BWidth.
    parameter int Cuts   = 1
) (
    input  wire                     clk_i,
    input  wire                     enable_i,
    input  wire signed [AWidth-1:0] a_i,
    input  wire signed [BWidth-1:0] b_i,
    input  wire        [ Width-1:0] addend_i,
    output logic       [ Width-1:0] sum_o
);
  // Each stage adds this many terms, so that all are about as deep.
  localparam int Terms = $rtoi($ceil((BWidth - 0.5) ** (1.0 / (Cuts + 1))));

  for (genvar stage = 0; stage <= Cuts; stage++) begin : g_stage
    localparam int Step = Terms ** stage;
    localparam int Span = Step * Terms;

    // a_i times the nth Span bits of b_i. Only the highest slice has a sign.
    for (genvar n = 0; n * Span < BWidth; n++) begin : g_slice
      localparam bit Highest = (n + 1) * Span >= BWidth;
      localparam int Bits = Highest ? BWidth - n * Span : Span;
      localparam int SumBits = stage == Cuts ? Width : AWidth + Bits;
      logic signed [SumBits-1:0] sum;

      if (stage > 0) begin : g_add
        for (genvar i = 0; i * Step < Bits; i++) begin : g_term
          logic [SumBits-1:0] term, so_far;
          assign term = SumBits'(g_stage[stage-1].g_slice[n*Terms+i].g_cut.sum_q) << (i * Step);
          if (i == 0) begin : g_first
            assign so_far = term;
          end else begin : g_later
            assign so_far = g_term[i-1].so_far + term;
          end
        end
        assign sum = g_term[(Bits-1)/Step].so_far;
      end else if (Highest) begin : g_signed
        assign sum = a_i * $signed(b_i[n*Span+:Bits]);
      end else begin : g_unsigned
        assign sum = SumBits'(a_i) * SumBits'(b_i[n*Span+:Bits]);
      end

      if (stage < Cuts) begin : g_cut
        logic signed [SumBits-1:0] sum_q;
        always_ff @(posedge clk_i) if (enable_i) sum_q <= sum;
      end
    end
  end

  assign sum_o = g_stage[Cuts].g_slice[0].sum + addend_i;

  logic unused;
  assign unused = clk_i ^ enable_i;  // Without a cut.
endmodule
