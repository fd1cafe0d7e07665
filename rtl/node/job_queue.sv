`default_nettype none

// The jobs that are ready for one runner, first come first served, as a stream of their descriptors. A job's
// descriptors follow each other in the table, and the lowest bit of an entry marks its last.
//
// - Timing: a job's first descriptor is offered 2 cycles after it came, or in the cycle after the last job's was taken;
//   and `setup_i` idle cycles later than that. Then one each cycle.
module job_queue #(
    parameter int Width = 64,
    parameter int DescriptorBits = 8,
    parameter int JobBits = 8
) (
    input  wire                       clk_i,
    input  wire                       rst_ni,
    input  wire                       load_i,
    input  wire  [DescriptorBits-1:0] load_index_i,
    input  wire  [           Width:0] load_entry_i,
    input  wire  [              23:0] setup_i,
    input  wire                       idle_i,            // The runner has no work left from earlier jobs.
    input  wire                       job_i,
    input  wire  [DescriptorBits-1:0] job_descriptor_i,
    output logic                      starts_o,
    output logic                      holds_o,
    output logic                      valid_o,
    input  wire                       ready_i,
    output logic [         Width-1:0] descriptor_o,
    output logic                      last_o
);
  logic queued, waits_q, taken, goes_on, unused_room;
  logic [DescriptorBits-1:0] first, next_q, index;
  logic [23:0] wait_q;

  assign valid_o  = holds_o && !waits_q;
  assign taken    = valid_o && ready_i;
  assign goes_on  = taken && !last_o;
  assign starts_o = queued && (!holds_o || (taken && last_o));
  assign index    = holds_o && !last_o ? next_q : first;

  fifo #(.Width(DescriptorBits), .Depth(1 << JobBits), .InRam(1'b1)) u_jobs (
      .clk_i, .rst_ni, .in_valid_i(job_i), .in_ready_o(unused_room), .in_data_i(job_descriptor_i),
      .out_valid_o(queued), .out_ready_i(starts_o), .out_data_o(first));

  ram #(.Width(Width + 1), .Depth(1 << DescriptorBits)) u_descriptors (
      .clk_i, .write_i(load_i), .write_address_i(load_index_i), .write_data_i(load_entry_i),
      .read_i(starts_o || goes_on), .read_address_i(index), .read_data_o({descriptor_o, last_o}));

  always_ff @(posedge clk_i) begin
    holds_o <= rst_ni && (starts_o || (holds_o && !(taken && last_o)));
    waits_q <= starts_o ? setup_i != '0 : waits_q && !(idle_i && wait_q == 24'd1);
    wait_q  <= starts_o ? setup_i : wait_q - 24'(idle_i);
    if (starts_o || goes_on) next_q <= index + 1'b1;
  end
endmodule
