`default_nettype none

// The host's way into the node's tables. An address is {table, piece, index}: 4, 4 and 24 bits.
//
// - Writing: an entry goes in pieces of 64 bits. The higher ones are kept, and piece 0 stores the entry with them.
// - Table Words is the memory. An entry is {total, count, start, word}: 1, 6, 1 and 56 bits. It fills `count` words
//   from its index on, and then may start a run. A read gives a word for each bank, or with piece 1 a total.
// - Reading: responses come in order, as long as reads of different tables do not overlap.
module host_port #(
    parameter int Banks = 8,
    parameter int GridBits = 32,
    localparam int DataBits = Banks * GridBits > node_pkg::TotalBits ? Banks * GridBits : node_pkg::TotalBits
) (
    input  wire                             clk_i,
    input  wire                             rst_ni,
    input  wire                             valid_i,
    output logic                            ready_o,
    input  wire                             write_i,
    input  wire  [                    31:0] address_i,
    input  wire  [                    63:0] data_i,
    // To the tables, a cycle later.
    output logic [    node_pkg::Tables-1:0] load_o,
    output logic [    node_pkg::Tables-1:0] look_o,
    output logic [                    23:0] index_o,
    output logic [ node_pkg::EntryBits-1:0] entry_o,
    // To the memory.
    input  wire                             memory_takes_i,
    output logic [node_pkg::AccessBits-1:0] access_o,
    output logic [            DataBits-1:0] words_o
);
  logic [3:0] which, piece;
  logic wants_total_q;

  assign {which, piece} = address_i[31:24];
  assign ready_o = !(load_o[node_pkg::Words] || look_o[node_pkg::Words]) || memory_takes_i;
  assign words_o = DataBits'({Banks{entry_o[GridBits-1:0]}});
  assign access_o = {
    load_o[node_pkg::Words] ? entry_o[63:57] : {wants_total_q, wants_total_q ? 6'd1 : 6'(Banks)}, 112'd0, 24'd1, index_o
  };

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {load_o, look_o} <= '0;
    end else if (ready_o) begin
      load_o <= node_pkg::Tables'(valid_i && write_i && piece == '0) << which;
      look_o <= node_pkg::Tables'(valid_i && !write_i) << which;
    end
    if (valid_i && ready_o) begin
      {wants_total_q, index_o} <= {piece[0], address_i[23:0]};
      for (int i = 0; i < node_pkg::EntryBits / 64; i++) begin
        if (write_i && piece == 4'(i)) entry_o[64*i+:64] <= data_i;
      end
    end
  end
endmodule
