`default_nettype none

// The sums of the stored atoms' forces and energies. A stored atom gets the opposite of the streamed atom's force.
//
// - Timing: an access each cycle. Its slot comes first, and one cycle later add_i or clear_i. In that cycle, sum_o is
//   the slot's sum so far. The sums of the two accesses before it go round the ram, which is written from a register.
module stored_sums #(
    parameter int Slots = 64,
    parameter int ForceBits = 32,
    localparam int SlotBits = $clog2(Slots)
) (
    input  wire                    clk_i,
    input  wire  [   SlotBits-1:0] slot_i,
    input  wire                    add_i,
    input  wire                    clear_i,
    input  wire  [4*ForceBits-1:0] force_i,
    output logic [4*ForceBits-1:0] sum_o
);
  logic [SlotBits-1:0] read_slot_q, write_slot_q;
  logic [4*ForceBits-1:0] in_ram, sum, sum_q, written_q;
  logic write_q, follows_sum_q, follows_write_q;

  ram #(.Width(4 * ForceBits), .Depth(Slots)) u_sums (
      .clk_i, .write_i(write_q), .write_address_i(write_slot_q), .write_data_i(sum_q),
      .read_i(1'b1), .read_address_i(slot_i), .read_data_o(in_ram));

  assign sum_o = follows_sum_q ? sum_q : follows_write_q ? written_q : in_ram;

  for (genvar axis = 0; axis < 3; axis++) begin : g_axis
    assign sum[axis*ForceBits+:ForceBits] = sum_o[axis*ForceBits+:ForceBits] - force_i[axis*ForceBits+:ForceBits];
  end
  assign sum[3*ForceBits+:ForceBits] = sum_o[3*ForceBits+:ForceBits] + force_i[3*ForceBits+:ForceBits];

  always_ff @(posedge clk_i) begin
    read_slot_q     <= slot_i;
    write_slot_q    <= read_slot_q;
    write_q         <= add_i || clear_i;
    sum_q           <= clear_i ? '0 : sum;
    written_q       <= sum_q;
    follows_sum_q   <= (add_i || clear_i) && slot_i == read_slot_q;
    follows_write_q <= write_q && slot_i == write_slot_q;
  end
endmodule
