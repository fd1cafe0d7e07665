`default_nettype none

// Counters in a ram, each with a target and a payload. One that has counted up to its target gives its payload, and
// starts again, so that a program runs any number of times.
//
// - An entry is {payload, target}.
// - Timing: an amount each cycle, to any counter. The payload is given 2 cycles after the last one, for one cycle.
module countdown_table #(
    parameter int IndexBits = 6,
    parameter int CountBits = 24,
    parameter int PayloadBits = 32
) (
    input  wire                              clk_i,
    input  wire                              rst_ni,
    input  wire                              load_i,
    input  wire  [            IndexBits-1:0] load_index_i,
    input  wire  [PayloadBits+CountBits-1:0] load_entry_i,
    input  wire                              valid_i,
    input  wire  [            IndexBits-1:0] index_i,
    input  wire  [            CountBits-1:0] amount_i,
    output logic                             valid_o,
    output logic [            IndexBits-1:0] index_o,
    output logic [          PayloadBits-1:0] payload_o,
    output logic                             overrun_o      // More came than was missing.
);
  logic valid_q, follows_q;
  logic [IndexBits-1:0] index_q;
  logic [CountBits-1:0] amount_q, target, stored, missing, left, left_q;
  logic [PayloadBits-1:0] payload;

  // The ram gives the old count if the last one is being written to it.
  assign missing = follows_q ? left_q : stored;
  assign left    = missing == amount_q ? target : missing - amount_q;

  ram #(.Width(PayloadBits + CountBits), .Depth(1 << IndexBits)) u_entries (
      .clk_i, .write_i(load_i), .write_address_i(load_index_i), .write_data_i(load_entry_i),
      .read_i(valid_i), .read_address_i(index_i), .read_data_o({payload, target}));

  ram #(.Width(CountBits), .Depth(1 << IndexBits)) u_missing (
      .clk_i, .write_i(load_i || valid_q), .write_address_i(load_i ? load_index_i : index_q),
      .write_data_i(load_i ? load_entry_i[CountBits-1:0] : left),
      .read_i(valid_i), .read_address_i(index_i), .read_data_o(stored));

  always_ff @(posedge clk_i) begin
    valid_q   <= rst_ni && valid_i;
    valid_o   <= rst_ni && valid_q && missing == amount_q;
    overrun_o <= rst_ni && valid_q && missing < amount_q;
    follows_q <= valid_q && index_q == index_i;
    {index_q, amount_q, left_q, index_o, payload_o} <= {index_i, amount_i, left, index_q, payload};
  end
endmodule
