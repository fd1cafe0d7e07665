`default_nettype none

// Takes an access with an address in each lane, and gives each bank one of its lanes a cycle. A word lies in the bank
// of its address modulo Banks, which is a power of two.
//
// - Timing: an access takes as many turns as its fullest bank has lanes, and at least one. A turn is at the outputs one
//   cycle after it was allowed.
module bank_scheduler #(
    parameter int Lanes = 8,
    parameter int Banks = 8,
    parameter int AddressBits = 12,
    parameter int WordBits = 32,
    parameter int TagBits = 1,
    localparam int BankBits = Banks > 1 ? $clog2(Banks) : 1,
    localparam int IndexBits = AddressBits - $clog2(Banks)
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,
    input  wire                          valid_i,
    output logic                         ready_o,
    input  wire  [            Lanes-1:0] lanes_i,
    input  wire  [Lanes*AddressBits-1:0] addresses_i,
    input  wire  [   Lanes*WordBits-1:0] words_i,
    input  wire  [          TagBits-1:0] tag_i,
    // The access that waits for its turns.
    output logic                         holds_o,
    output logic [          TagBits-1:0] held_tag_o,
    input  wire                          allow_i,
    // One turn, by bank and by lane.
    output logic                         last_turn_o,
    output logic [          TagBits-1:0] tag_o,
    output logic [            Banks-1:0] banks_o,
    output logic [  Banks*IndexBits-1:0] bank_indices_o,
    output logic [   Banks*WordBits-1:0] bank_words_o,
    output logic [            Lanes-1:0] served_o,
    output logic [   Lanes*BankBits-1:0] lane_banks_o
);
  /*verilator no_inline_module*/
  logic [Lanes-1:0] served_q, blocked_q, first_blocked, next_blocked;
  logic [Lanes*AddressBits-1:0] addresses_q;
  logic [Lanes*WordBits-1:0] words_q;
  logic [Lanes*BankBits-1:0] lane_banks;
  logic [Lanes*Banks-1:0] wanted;  // For each lane, a one at its bank if this is its turn.
  logic [Banks-1:0] banks;
  logic [Banks*IndexBits-1:0] bank_indices;
  logic [Banks*WordBits-1:0] bank_words;
  logic is_last_q, turn;

  // The lanes whose bank a lower lane wants too. Each turn's are found a cycle ahead, so that ready_o comes early.
  function automatic logic [Lanes-1:0] blocked_of(input logic [Lanes-1:0] lanes, input logic [Lanes*AddressBits-1:0] addresses);
    logic [Banks-1:0] taken, own;
    taken = '0;
    for (int lane = 0; lane < Lanes; lane++) begin
      own = Banks'(lanes[lane]) << (addresses[lane*AddressBits+:BankBits] & BankBits'(Banks - 1));
      blocked_of[lane] = |(taken & own);
      taken = taken | own;
    end
  endfunction

  assign turn = holds_o && allow_i;
  assign ready_o = !holds_o || (allow_i && is_last_q);
  assign first_blocked = blocked_of(lanes_i, addresses_i);
  assign next_blocked = blocked_of(blocked_q, addresses_q);

  always_comb begin
    banks = '0;
    for (int lane = 0; lane < Lanes; lane++) begin
      lane_banks[lane*BankBits+:BankBits] = addresses_q[lane*AddressBits+:BankBits] & BankBits'(Banks - 1);
      wanted[lane*Banks+:Banks] = Banks'(served_q[lane]) << lane_banks[lane*BankBits+:BankBits];
      banks |= wanted[lane*Banks+:Banks];
    end
  end

  // The crossbar. Simulation skips it while there is no access.
  always_comb begin
    bank_indices = '0;
    bank_words   = '0;
    if (holds_o) begin
      for (int lane = 0; lane < Lanes; lane++) begin
        for (int bank = 0; bank < Banks; bank++) begin
          bank_indices[bank*IndexBits+:IndexBits] |= addresses_q[(lane+1)*AddressBits-1-:IndexBits] &
              {IndexBits{wanted[lane*Banks+bank]}};
          bank_words[bank*WordBits+:WordBits] |= words_q[lane*WordBits+:WordBits] &
              {WordBits{wanted[lane*Banks+bank]}};
        end
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {holds_o, last_turn_o, banks_o, served_o} <= '0;
    end else begin
      if (ready_o) holds_o <= valid_i;
      last_turn_o <= turn && is_last_q;
      banks_o     <= turn ? banks : '0;
      served_o    <= turn ? served_q : '0;
    end
    if (ready_o) begin
      {addresses_q, words_q, held_tag_o} <= {addresses_i, words_i, tag_i};
      {served_q, blocked_q, is_last_q} <= {lanes_i & ~first_blocked, first_blocked, first_blocked == '0};
    end else if (allow_i) begin
      {served_q, blocked_q, is_last_q} <= {blocked_q & ~next_blocked, next_blocked, next_blocked == '0};
    end
    {tag_o, bank_indices_o, bank_words_o, lane_banks_o} <= {held_tag_o, bank_indices, bank_words, lane_banks};
  end
endmodule
