`default_nettype none

// Holds one task of the spreading or the interpolation units, until so many of its pieces are finished. Then it
// reports its end, as a write of no words.
//
// - Timing: `start_o` comes a cycle after the descriptor. The report is offered 3 cycles after the last piece.
module stencil_task #(
    parameter int Sources = 8
) (
    input  wire                                  clk_i,
    input  wire                                  rst_ni,
    input  wire                                  valid_i,
    output logic                                 ready_o,
    input  wire  [node_pkg::StencilTaskBits-1:0] descriptor_i,
    output logic [node_pkg::StencilTaskBits-1:0] task_o,
    output logic                                 start_o,
    input  wire  [                  Sources-1:0] finished_i,
    output logic                                 write_valid_o,
    input  wire                                  write_ready_i,
    output logic [     node_pkg::EffectBits-1:0] write_effect_o
);
  localparam int CountBits = $clog2(Sources + 1);

  /* verilator lint_off UNUSEDSIGNAL */
  node_pkg::stencil_task_t held;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [CountBits-1:0] finished_q;
  logic [31:0] left_q;
  logic working_q;

  assign held = task_o;
  assign ready_o = write_ready_i;
  assign write_effect_o = {1'b0, 6'd1, held.counter};

  always_ff @(posedge clk_i) begin
    if (valid_i && !working_q) task_o <= descriptor_i;
    start_o       <= rst_ni && valid_i && !working_q;
    working_q     <= rst_ni && valid_i && !ready_o;
    finished_q    <= CountBits'($countones(finished_i));
    left_q        <= start_o ? held.pieces : left_q - 32'(finished_q);
    write_valid_o <= rst_ni && working_q && !start_o && !ready_o && left_q == '0;
  end
endmodule
