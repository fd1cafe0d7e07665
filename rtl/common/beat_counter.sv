`default_nettype none

// Walks a unit's lanes over a job: through the steps of some items, and then on to the next items.
//
// - The outputs describe the beat that is due. `next_i` takes it; after the last one the counter is at the start again.
// - A job with no items or no steps still has one beat.
module beat_counter #(
    parameter int ItemBits = 32,
    parameter int StepBits = 16
) (
    input  wire                 clk_i,
    input  wire                 rst_ni,
    input  wire  [ItemBits-1:0] items_i,
    input  wire  [ItemBits-1:0] items_at_once_i,
    input  wire  [StepBits-1:0] steps_i,
    input  wire  [StepBits-1:0] steps_at_once_i,
    input  wire                 next_i,
    output logic [ItemBits-1:0] item_o,
    output logic [StepBits-1:0] step_o,
    output logic                last_step_o,
    output logic                last_beat_o
);
  logic [ItemBits:0] next_item;
  logic [StepBits:0] next_step;

  assign next_item   = {1'b0, item_o} + {1'b0, items_at_once_i};
  assign next_step   = {1'b0, step_o} + {1'b0, steps_at_once_i};
  assign last_step_o = next_step >= {1'b0, steps_i};
  assign last_beat_o = last_step_o && next_item >= {1'b0, items_i};

  always_ff @(posedge clk_i) begin
    if (!rst_ni || (next_i && last_beat_o)) begin
      item_o <= '0;
      step_o <= '0;
    end else if (next_i && last_step_o) begin
      item_o <= next_item[ItemBits-1:0];
      step_o <= '0;
    end else if (next_i) begin
      step_o <= next_step[StepBits-1:0];
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni && next_i) begin
      beat_lies_in_job : assert ((item_o == '0 || item_o < items_i) && (step_o == '0 || step_o < steps_i));
    end
  end
`endif
endmodule
