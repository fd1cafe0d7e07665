`default_nettype none

// Counts what is written to memory, and makes each job ready when all counters that it waits for are full.
//
// - A counter is {waiters, first waiter, target}: 16, 20 and 24 bits. A waiter is a job's number. A job is
//   {runner, first descriptor, counters awaited}: 3, 20 and 16 bits.
// - Timing: an amount each cycle, and a waiter each cycle. The first waiter is ready 6 cycles after the last amount.
module sequencer #(
    parameter int TableBits = 8,
    localparam int EntryBits = node_pkg::EntryBits
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,
    input  wire  [ node_pkg::Tables-1:0] load_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire  [                 23:0] load_index_i,
    input  wire  [        EntryBits-1:0] load_entry_i,
    input  wire  [                 15:0] counter_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire  [                  5:0] amount_i,
    output logic                         filled_o,
    output logic [                 15:0] filled_counter_o,
    output logic                         overrun_o,
    output logic                         ready_o,
    output logic [                  2:0] ready_runner_o,
    output logic [                 15:0] ready_job_o,
    output logic [                 19:0] ready_descriptor_o
);
  logic [TableBits-1:0] filled_counter, ready_job, job, first, taken_q;
  logic [15:0] filled_waiters, waiters;
  logic [19:0] filled_first;
  logic listed, ends_list, job_valid_q, unused_room, unused_overrun;

  assign filled_counter_o = 16'(filled_counter);
  assign ready_job_o = 16'(ready_job);
  assign ends_list = 16'(taken_q) + 16'd1 == waiters;

  countdown_table #(.IndexBits(TableBits), .CountBits(24), .PayloadBits(36)) u_counters (
      .clk_i, .rst_ni, .load_i(load_i[node_pkg::Counters]), .load_index_i(load_index_i[TableBits-1:0]),
      .load_entry_i(load_entry_i[59:0]), .valid_i(amount_i != '0), .index_i(counter_i[TableBits-1:0]),
      .amount_i(24'(amount_i)), .valid_o(filled_o), .index_o(filled_counter),
      .payload_o({filled_waiters, filled_first}), .overrun_o);

  // A counter fills once in a run, so this has room for all.
  fifo #(.Width(16 + TableBits), .Depth(1 << TableBits), .InRam(1'b1)) u_lists (
      .clk_i, .rst_ni, .in_valid_i(filled_o && filled_waiters != '0), .in_ready_o(unused_room),
      .in_data_i({filled_waiters, filled_first[TableBits-1:0]}), .out_valid_o(listed), .out_ready_i(ends_list),
      .out_data_o({waiters, first}));

  always_ff @(posedge clk_i) begin
    job_valid_q <= rst_ni && listed;
    taken_q     <= !rst_ni || !listed || ends_list ? '0 : taken_q + 1'b1;
  end

  ram #(.Width(TableBits), .Depth(1 << TableBits)) u_waiters (
      .clk_i, .write_i(load_i[node_pkg::Waiters]), .write_address_i(load_index_i[TableBits-1:0]),
      .write_data_i(load_entry_i[TableBits-1:0]), .read_i(listed), .read_address_i(first + taken_q), .read_data_o(job));

  countdown_table #(.IndexBits(TableBits), .CountBits(16), .PayloadBits(23)) u_jobs (
      .clk_i, .rst_ni, .load_i(load_i[node_pkg::Jobs]), .load_index_i(load_index_i[TableBits-1:0]),
      .load_entry_i(load_entry_i[38:0]), .valid_i(job_valid_q), .index_i(job), .amount_i(16'd1), .valid_o(ready_o),
      .index_o(ready_job), .payload_o({ready_runner_o, ready_descriptor_o}), .overrun_o(unused_overrun));

  logic unused;
  assign unused = ^{load_i, filled_first};
endmodule
