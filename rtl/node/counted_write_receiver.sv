`default_nettype none

// Writes or adds arriving words to memory, counts them off their counters, and reports each counter that runs out.
//
// - A lane takes a packet of up to Words words a cycle, with an address for each. A wide packet has one word, which
//   fills all the slots.
// - A packet waits while a lower lane offers one with an address in common. Lanes may share a counter freely.
// - Words and counts are read and written back in one cycle, so a packet sees all that came before it.
// - Timing: a packet is written in its second cycle, and its counter is reported in the third.
// - Area: Lanes * Words adders, and an address comparator for each two words of different lanes.
module counted_write_receiver #(
    parameter int Lanes       = 2,
    parameter int Words       = 4,
    parameter int WordBits    = 32,
    parameter int AddressBits = 32,
    parameter int CounterBits = 24,
    parameter int CountBits   = 32,
    localparam int SizeBits   = $clog2(Words + 1)
) (
    input  wire                                clk_i,
    input  wire                                rst_ni,
    input  wire  [                  Lanes-1:0] packet_valid_i,
    output logic [                  Lanes-1:0] packet_ready_o,
    input  wire  [         Lanes*SizeBits-1:0] packet_sizes_i,
    input  wire  [                  Lanes-1:0] packet_accumulate_i,
    input  wire  [                  Lanes-1:0] packet_wide_i,
    input  wire  [      Lanes*CounterBits-1:0] packet_counters_i,
    input  wire  [Lanes*Words*AddressBits-1:0] packet_addresses_i,
    input  wire  [   Lanes*Words*WordBits-1:0] packet_words_i,
    output logic                               write_valid_o,
    input  wire                                write_ready_i,
    output logic [            Lanes*Words-1:0] write_slots_o,
    output logic [Lanes*Words*AddressBits-1:0] write_addresses_o,
    input  wire  [   Lanes*Words*WordBits-1:0] write_held_i,
    output logic [   Lanes*Words*WordBits-1:0] write_words_o,
    output logic [                  Lanes-1:0] write_counts_o,        // One lane for each counter that changes.
    output logic [      Lanes*CounterBits-1:0] write_counters_o,
    input  wire  [        Lanes*CountBits-1:0] write_held_missing_i,
    output logic [        Lanes*CountBits-1:0] write_missing_o,
    output logic                               done_valid_o,
    input  wire                                done_ready_i,
    output logic [                  Lanes-1:0] done_lanes_o,
    output logic [                  Lanes-1:0] done_overruns_o,       // More words came than the counter awaited.
    output logic [      Lanes*CounterBits-1:0] done_counters_o
);
  localparam int ArrivedBits = $clog2(Lanes * Words + 1);

  if (Lanes < 1 || Words < 1 || CountBits < ArrivedBits) begin : g_bad_parameters
    $error("counted_write_receiver: needs a lane, a word, and counts that hold one cycle's words");
  end

  logic [Lanes*Words-1:0] offered_slots;
  logic [Lanes-1:0] clashes, taken, valid_q, accumulate_q, wide_q, runs_out, overruns;
  logic [Lanes*SizeBits-1:0] sizes_q;
  logic [Lanes*Words*WordBits-1:0] words_q;
  logic done_free, write, accept;

  assign done_valid_o = done_lanes_o != '0;
  assign done_free = !done_valid_o || done_ready_i;
  assign write_valid_o = valid_q != '0 && done_free;
  assign write = write_valid_o && write_ready_i;
  assign accept = valid_q == '0 || write;
  assign packet_ready_o = accept ? ~clashes : '0;
  assign taken = packet_valid_i & packet_ready_o;

  always_comb begin
    clashes = '0;
    for (int word = Words; word < Lanes * Words; word++) begin
      for (int other = 0; other < word / Words * Words; other++) begin
        clashes[word/Words] |= offered_slots[word] && offered_slots[other] &&
            packet_addresses_i[word*AddressBits+:AddressBits] == packet_addresses_i[other*AddressBits+:AddressBits];
      end
    end
  end

  for (genvar lane = 0; lane < Lanes; lane++) begin : g_lane
    localparam int PayloadBits = Words * WordBits;
    logic [Lanes-1:0] same_counter;
    logic [ArrivedBits-1:0] arrived;
    logic borrow;

    for (genvar slot = 0; slot < Words; slot++) begin : g_slot
      assign offered_slots[lane*Words+slot] =
          packet_valid_i[lane] && SizeBits'(slot) < packet_sizes_i[lane*SizeBits+:SizeBits];
      assign write_slots_o[lane*Words+slot] = valid_q[lane] && SizeBits'(slot) < sizes_q[lane*SizeBits+:SizeBits];
    end

    receiver_lane #(
        .Words(Words),
        .WordBits(WordBits)
    ) u_words (
        .accumulate_i(accumulate_q[lane]),
        .wide_i(wide_q[lane]),
        .payload_i(words_q[lane*PayloadBits+:PayloadBits]),
        .held_i(write_held_i[lane*PayloadBits+:PayloadBits]),
        .words_o(write_words_o[lane*PayloadBits+:PayloadBits])
    );

    // The highest lane that names a counter counts for all of them.
    always_comb begin
      arrived = '0;
      for (int other = 0; other < Lanes; other++) begin
        same_counter[other] = valid_q[other] &&
            write_counters_o[other*CounterBits+:CounterBits] == write_counters_o[lane*CounterBits+:CounterBits];
        if (other <= lane && same_counter[other]) arrived += ArrivedBits'(sizes_q[other*SizeBits+:SizeBits]);
      end
    end

    assign write_counts_o[lane] = (same_counter >> lane) == Lanes'(1) && arrived != '0;
    assign {borrow, write_missing_o[lane*CountBits+:CountBits]} =
        {1'b0, write_held_missing_i[lane*CountBits+:CountBits]} - (CountBits + 1)'(arrived);
    assign overruns[lane] = write_counts_o[lane] && borrow;
    assign runs_out[lane] = write_counts_o[lane] && write_missing_o[lane*CountBits+:CountBits] == '0;
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_q      <= '0;
      done_lanes_o <= '0;
    end else begin
      if (accept) valid_q <= taken;
      if (done_free) done_lanes_o <= write ? runs_out | overruns : '0;
    end
    if (accept) begin
      sizes_q           <= packet_sizes_i;
      accumulate_q      <= packet_accumulate_i;
      wide_q            <= packet_wide_i;
      words_q           <= packet_words_i;
      write_addresses_o <= packet_addresses_i;
      write_counters_o  <= packet_counters_i;
    end
    if (write) begin
      done_overruns_o <= overruns;
      done_counters_o <= write_counters_o;
    end
  end

`ifndef SYNTHESIS
  // Nothing is lost or doubled: each lane's packets in, less those written, is what it holds; likewise the reports.
  for (genvar lane = 0; lane < Lanes; lane++) begin : g_check_lane
    logic [1:0] unwritten_q, unreported_q;
    always_ff @(posedge clk_i) begin
      if (!rst_ni) begin
        unwritten_q  <= '0;
        unreported_q <= '0;
      end else begin
        unwritten_q <= unwritten_q + 2'(taken[lane]) - 2'(write_valid_o && write_ready_i && valid_q[lane]);
        unreported_q <= unreported_q + 2'(write_valid_o && write_ready_i && (runs_out[lane] || overruns[lane])) -
            2'(done_lanes_o[lane] && done_ready_i);
        assert (unwritten_q == 2'(valid_q[lane]));
        assert (unreported_q == 2'(done_lanes_o[lane]));
      end
    end
  end

  handshake_check #(.Width(Lanes * (Words * (1 + AddressBits + WordBits) + CounterBits))) u_write_check (
      .clk_i,
      .rst_ni,
      .valid_i(write_valid_o),
      .ready_i(write_ready_i),
      .data_i ({write_slots_o, write_addresses_o, words_q, write_counters_o})
  );

  handshake_check #(.Width(Lanes * (2 + CounterBits))) u_done_check (
      .clk_i,
      .rst_ni,
      .valid_i(done_valid_o),
      .ready_i(done_ready_i),
      .data_i ({done_lanes_o, done_overruns_o, done_counters_o})
  );

  logic shared_address;
  always_comb begin
    shared_address = 1'b0;
    for (int word = Words; word < Lanes * Words; word++) begin
      for (int other = 0; other < word / Words * Words; other++) begin
        shared_address |= write_slots_o[word] && write_slots_o[other] &&
            write_addresses_o[word*AddressBits+:AddressBits] == write_addresses_o[other*AddressBits+:AddressBits];
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni) lanes_write_different_words : assert (!shared_address);
  end
`endif
endmodule
