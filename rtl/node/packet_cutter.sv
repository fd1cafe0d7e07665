`default_nettype none

// Walks through a packet's words in pieces of at most one for each bank.
//
// - The outputs describe the piece that is due. `next_i` takes it; after the last one, the next packet's first is due.
module packet_cutter #(
    parameter int Banks = 8,
    parameter int PacketWords = 4,
    localparam int Pieces = (PacketWords + Banks - 1) / Banks,
    localparam int PieceBits = Pieces > 1 ? $clog2(Pieces) : 1
) (
    input  wire                  clk_i,
    input  wire                  rst_ni,
    input  wire  [         19:0] packet_first_i,  // The number of its first word in the message,
    input  wire  [         19:0] left_i,          // and the message's words from there on.
    input  wire                  next_i,
    output logic [PieceBits-1:0] piece_o,
    output logic [         19:0] first_o,
    output logic [          5:0] count_o,
    output logic                 last_o
);
  localparam int WordBits = $clog2(PacketWords + Banks + 1);

  logic [WordBits-1:0] passed, left;

  assign passed  = Pieces > 1 ? WordBits'(piece_o) * WordBits'(Banks) : '0;
  assign left    = (left_i < 20'(PacketWords) ? WordBits'(left_i) : WordBits'(PacketWords)) - passed;
  assign first_o = packet_first_i + 20'(passed);
  assign last_o  = Pieces == 1 || left <= WordBits'(Banks);
  assign count_o = last_o ? 6'(left) : 6'(Banks);

  always_ff @(posedge clk_i) begin
    if (!rst_ni || (next_i && last_o)) piece_o <= '0;
    else if (next_i) piece_o <= piece_o + 1'b1;
  end
endmodule
