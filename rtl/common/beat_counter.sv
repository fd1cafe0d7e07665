`default_nettype none

// Walks a unit's lanes over a job: through the steps of Lanes items, and then on to the next items.
//
// - The outputs describe the beat that is due. `next_i` takes it; after the last one the counter is at the start again.
// - A job with no items or no steps still has one beat.
module beat_counter #(
    parameter int Lanes    = 1,
    parameter int StepBits = 16  // A job has up to 2^this steps.
) (
    input  wire                 clk_i,
    input  wire                 rst_ni,
    input  wire  [        31:0] items_i,
    input  wire  [  StepBits:0] steps_i,
    input  wire                 next_i,
    output logic [        31:0] item_o,
    output logic [StepBits-1:0] step_o,
    output logic                last_step_o,
    output logic                last_beat_o
);
  logic [32:0] next_item;
  logic [StepBits:0] next_step;

  assign next_item   = {1'b0, item_o} + 33'(Lanes);
  assign next_step   = {1'b0, step_o} + 1'b1;
  assign last_step_o = next_step >= steps_i;
  assign last_beat_o = last_step_o && next_item >= {1'b0, items_i};

  always_ff @(posedge clk_i) begin
    if (!rst_ni || (next_i && last_beat_o)) begin
      item_o <= '0;
      step_o <= '0;
    end else if (next_i && last_step_o) begin
      item_o <= next_item[31:0];
      step_o <= '0;
    end else if (next_i) begin
      step_o <= next_step[StepBits-1:0];
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni && next_i) begin
      beat_lies_in_job : assert ((item_o == '0 || item_o < items_i) && (step_o == '0 || {1'b0, step_o} < steps_i));
    end
  end
`endif
endmodule
