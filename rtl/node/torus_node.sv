`default_nettype none

// A whole node: all that lies between its host port and its six links. docs/node.md describes it.
//
// - The links' ports are those of torus_router, and the host's those of host_port. The host port always answers a read,
//   and never waits for its response to be taken.
// - Table Control has one entry: the settings when written, and the status when read.
// - The trace outputs only report what the sequencer does.
// - A solver's unit with no multipliers is left out.
module torus_node #(
    parameter int PositionBits = 24,
    parameter int SegmentBits = 5,
    parameter int Degree = 3,
    parameter int GuardBits = 2,
    parameter int WeightBits = 24,
    parameter int ChargeBits = 26,
    parameter int GridBits = 32,
    parameter int KernelBits = 24,
    parameter int TwiddleBits = 26,
    parameter int ForceBits = 32,
    parameter int TableDepth = 2,
    parameter int SpreadUnits = 1,
    parameter int SpreadEngines = 2,
    parameter int SpreadRowPoints = 4,
    parameter int SpreadCopies = 2,
    parameter int SpreadDepth = 8,
    parameter int InterpolateUnits = 1,
    parameter int InterpolateEngines = 2,
    parameter int InterpolateRowPoints = 4,
    parameter int InterpolateCopies = 1,
    parameter int InterpolateDepth = 18,
    parameter int ConvolutionMultipliers = 0,
    parameter int SlotBits = 16,
    parameter int ConvolutionDepth = 5,
    parameter int FftMultipliers = 0,
    parameter int Radix2 = 1,
    parameter int Radix3 = 1,
    parameter int Radix5 = 1,
    parameter int FftDepth = 4,
    parameter int AdderLanes = 1,
    parameter int AdderDepth = 4,
    parameter int Banks = 4,
    parameter int PayloadBits = 128,
    parameter int Slots = 4,
    parameter int OutputQueues = 0,
    parameter int InjectionTurn = 0,
    parameter int QueueSlots = 256,
    // The sizes of the memories, as the bits of their indices.
    parameter int AddressBits = 16,
    parameter int CopyBits = 12,
    parameter int AtomBits = 10,
    parameter int TableBits = 10,  // Counters, waiters, jobs and arrivals.
    parameter int DescriptorBits = 10,  // Descriptors, taps, kept tiles, microcode and factors.
    parameter int LineBits = 7,
    localparam int Ports = router_pkg::Ports,
    localparam int Channels = router_pkg::Channels,
    localparam int Runners = node_pkg::Runners,
    localparam int PacketBits = node_pkg::HeaderBits + PayloadBits,
    localparam int DataBits = Banks * GridBits > node_pkg::TotalBits ? Banks * GridBits : node_pkg::TotalBits,
    localparam int ResponseBits = DataBits > 4 * ForceBits ? DataBits : 4 * ForceBits
) (
    input  wire                         clk_i,
    input  wire                         rst_ni,
    input  wire                         host_valid_i,
    output logic                        host_ready_o,
    input  wire                         host_write_i,
    input  wire  [                31:0] host_address_i,
    input  wire  [                63:0] host_data_i,
    output logic                        host_response_valid_o,
    output logic [    ResponseBits-1:0] host_response_o,
    output logic                        done_o,                 // Every counter of the run has filled.
    input  wire  [           Ports-1:0] in_valid_i,
    input  wire  [           Ports-1:0] in_vc_i,
    input  wire  [Ports*PacketBits-1:0] in_packet_i,
    output logic [        Channels-1:0] in_credit_o,
    output logic [        Channels-1:0] in_tap_credit_o,
    output logic [           Ports-1:0] out_valid_o,
    input  wire  [           Ports-1:0] out_ready_i,
    output logic [           Ports-1:0] out_vc_o,
    output logic [Ports*PacketBits-1:0] out_packet_o,
    input  wire  [        Channels-1:0] out_credit_i,
    input  wire  [        Channels-1:0] out_tap_credit_i,
    output logic                        trace_filled_o,
    output logic [                15:0] trace_counter_o,
    output logic                        trace_ready_o,
    output logic [                15:0] trace_job_o,
    output logic [         Runners-1:0] trace_starts_o,
    output logic                        trace_busy_o            // A job or a packet waits, or memory is at work.
);
  if (Banks != 1 << $clog2(Banks) || Banks > 32 || PayloadBits < GridBits || AddressBits <= CopyBits) begin : g_bad
    $error("torus_node: needs 1, 2, 4, 8, 16 or 32 banks, a payload that holds a word, and room for the copies");
  end

  localparam int AccessBits = node_pkg::AccessBits;
  localparam int EffectBits = node_pkg::EffectBits;
  localparam int StencilTaskBits = node_pkg::StencilTaskBits;
  localparam int CopyIndexBits = CopyBits - $clog2(Banks);

  // The memory's readers and writers, in the order of their priority. The host is both. The adder writes in every
  // cycle, so ahead of a solver it would stop that.
  localparam int Sender = 0, AdderReads = 1, Host = 2, Readers = 3;
  localparam int Spread = 0, Interpolate = 1, Fft = 3, Convolution = 4, Adder = 5, Receiver = 6, Writers = 7;

  logic [Readers-1:0] read_valid, read_ready, fetched;
  logic [Readers*AccessBits-1:0] read_accesses;
  logic [DataBits-1:0] fetched_data;
  logic [Writers-1:0] write_valid, write_ready;
  logic [Writers*AccessBits-1:0] write_accesses;
  logic [Writers*EffectBits-1:0] write_effects;
  logic [Writers*DataBits-1:0] write_data;
  logic written, sums_wanted;
  /* verilator lint_off UNUSEDSIGNAL */
  node_pkg::effect_t effect;
  logic [node_pkg::Tables-1:0] load, look;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [Banks-1:0] sums_read, sums_clear, mirror_write;
  logic [Banks*CopyIndexBits-1:0] read_indices, clear_indices, mirror_indices;
  logic [Banks*GridBits-1:0] own_words, sums, stored_words;
  /* verilator lint_off UNUSEDSIGNAL */
  logic [Banks-1:0] stored;
  logic [Banks*(AddressBits-$clog2(Banks))-1:0] stored_indices;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [5:0] faults, faults_q;  // {stray packet, counter overrun; overflow in FFT, convolution, spreading, memory}

  main_memory #(
      .Banks(Banks), .GridBits(GridBits), .AddressBits(AddressBits), .CopyBits(CopyBits),
      .SumCycles(($clog2(SpreadCopies + 1) + 1) / 2), .Readers(Readers), .Writers(Writers)
  ) u_memory (
      .clk_i, .rst_ni, .read_valid_i(read_valid), .read_ready_o(read_ready), .read_accesses_i(read_accesses),
      .fetched_o(fetched), .fetched_data_o(fetched_data), .write_valid_i(write_valid), .write_ready_o(write_ready),
      .write_accesses_i(write_accesses), .write_effects_i(write_effects), .write_data_i(write_data), .written_o(written),
      .written_effect_o(effect), .overflow_o(faults[0]), .sums_wanted_o(sums_wanted), .sums_read_o(sums_read),
      .sums_read_indices_o(read_indices), .sums_clear_o(sums_clear), .sums_clear_indices_o(clear_indices),
      .own_words_o(own_words), .sums_i(sums), .mirror_write_o(mirror_write), .mirror_indices_o(mirror_indices),
      .stored_o(stored), .stored_indices_o(stored_indices), .stored_words_o(stored_words));

  // The host.
  logic [23:0] index;
  logic [node_pkg::EntryBits-1:0] entry;
  logic [4*ForceBits-1:0] result;
  logic [Ports-1:0] datelines_q;
  logic [23:0] send_delay_q, receive_delay_q, setup_q;
  logic [31:0] interval_q, pair_interval_q;
  logic [15:0] counters_q, unfilled_q;
  logic start, looked_at_result_q, looked_at_status_q;

  host_port #(.Banks(Banks), .GridBits(GridBits)) u_host (
      .clk_i, .rst_ni, .valid_i(host_valid_i), .ready_o(host_ready_o), .write_i(host_write_i), .address_i(host_address_i),
      .data_i(host_data_i), .load_o(load), .look_o(look), .index_o(index), .entry_o(entry),
      .memory_takes_i(read_ready[Host] || write_ready[Host]), .access_o(read_accesses[Host*AccessBits+:AccessBits]),
      .words_o(write_data[Host*DataBits+:DataBits]));

  // A start counts one off counter 0. It goes by the memory, so all that the host wrote before is in place.
  assign start = load[node_pkg::Words] && entry[56];
  assign read_valid[Host] = look[node_pkg::Words];
  assign write_valid[Host] = load[node_pkg::Words];
  assign write_accesses[Host*AccessBits+:AccessBits] = read_accesses[Host*AccessBits+:AccessBits];
  assign write_effects[Host*EffectBits+:EffectBits] = {1'b0, 6'(start), 16'd0};

  always_ff @(posedge clk_i) begin
    if (load[node_pkg::Control]) begin
      {counters_q, pair_interval_q, interval_q, setup_q, receive_delay_q, send_delay_q, datelines_q} <= entry[157:0];
    end
    unfilled_q <= !rst_ni ? '1 : start ? counters_q : unfilled_q - 16'(trace_filled_o);
    done_o <= rst_ni && !start && unfilled_q == '0;
    faults_q <= !rst_ni || start ? '0 : faults_q | faults;
    {looked_at_result_q, looked_at_status_q} <= rst_ni ? {look[node_pkg::Results], look[node_pkg::Control]} : 2'b00;
    host_response_valid_o <= rst_ni && (fetched[Host] || looked_at_result_q || looked_at_status_q);
    if (fetched[Host]) host_response_o <= ResponseBits'(fetched_data);
    else if (looked_at_result_q) host_response_o <= ResponseBits'(result);
    else host_response_o <= ResponseBits'({faults_q, done_o});
  end

  // The sequencer, and each runner's jobs.
  /* verilator lint_off UNUSEDSIGNAL */
  logic [19:0] ready_descriptor;
  logic [Runners-1:0] job_valid, job_last;
  logic [575:0] descriptors[Runners];
  /* verilator lint_on UNUSEDSIGNAL */
  logic [2:0] ready_runner;
  logic [Runners-1:0] job_ready, job_holds, runner_idle;

  sequencer #(.TableBits(TableBits)) u_sequencer (
      .clk_i, .rst_ni, .load_i(load), .load_index_i(index), .load_entry_i(entry), .counter_i(effect.counter),
      .amount_i(written ? effect.amount : 6'd0), .filled_o(trace_filled_o), .filled_counter_o(trace_counter_o),
      .overrun_o(faults[4]), .ready_o(trace_ready_o), .ready_job_o(trace_job_o), .ready_runner_o(ready_runner),
      .ready_descriptor_o(ready_descriptor));

  for (genvar i = 0; i < Runners; i++) begin : g_runner
    localparam int Width = i == node_pkg::Convolution ? 576 : i == node_pkg::Fft ? 301 : i == node_pkg::Adder ? 151 :
        i == node_pkg::Sender ? 144 + node_pkg::PartBits : StencilTaskBits;
    logic [Width-1:0] descriptor;

    assign descriptors[i] = 576'(descriptor);

    job_queue #(.Width(Width), .DescriptorBits(DescriptorBits), .JobBits(TableBits)) u_jobs (
        .clk_i, .rst_ni, .load_i(load[node_pkg::Descriptors] && index[23:20] == 4'(i)),
        .load_index_i(index[DescriptorBits-1:0]), .load_entry_i(entry[Width:0]),
        .setup_i(i == node_pkg::Sender ? 24'd0 : setup_q), .idle_i(runner_idle[i]), .job_i(trace_ready_o && ready_runner == 3'(i)),
        .job_descriptor_i(ready_descriptor[DescriptorBits-1:0]), .starts_o(trace_starts_o[i]), .holds_o(job_holds[i]),
        .valid_o(job_valid[i]), .ready_i(job_ready[i]), .descriptor_o(descriptor), .last_o(job_last[i]));
  end

  // The network.
  logic [6:0] sent_valid, has_room, arrived_valid, arrived_ready;
  logic [7*PacketBits-1:0] sent_packets, arrived_packets;
  logic holds_packets;

  sender #(.Banks(Banks), .GridBits(GridBits), .AddressBits(AddressBits), .PayloadBits(PayloadBits)) u_sender (
      .clk_i, .rst_ni, .interval_i(interval_q), .pair_interval_i(pair_interval_q), .valid_i(job_valid[node_pkg::Sender]),
      .ready_o(job_ready[node_pkg::Sender]), .descriptor_i(descriptors[node_pkg::Sender][143+node_pkg::PartBits:0]),
      .read_valid_o(read_valid[Sender]), .read_ready_i(read_ready[Sender]),
      .read_access_o(read_accesses[Sender*AccessBits+:AccessBits]), .fetched_i(fetched[Sender]),
      .fetched_data_i(fetched_data), .packet_valid_o(sent_valid), .has_room_i(has_room), .packets_o(sent_packets));

  network_interface #(
      .PacketBits(PacketBits), .Slots(Slots), .OutputQueues(OutputQueues),
      .InjectionTurn(InjectionTurn), .QueueSlots(QueueSlots)
  ) u_network (
      .clk_i, .rst_ni, .dateline_i(datelines_q), .send_delay_i(send_delay_q), .receive_delay_i(receive_delay_q),
      .holds_o(holds_packets), .sent_valid_i(sent_valid), .has_room_o(has_room), .sent_packets_i(sent_packets),
      .arrived_valid_o(arrived_valid), .arrived_ready_i(arrived_ready), .arrived_packets_o(arrived_packets),
      .in_valid_i, .in_vc_i, .in_packet_i, .in_credit_o, .in_tap_credit_o, .out_valid_o, .out_ready_i, .out_vc_o,
      .out_packet_o, .out_credit_i, .out_tap_credit_i);

  receiver #(
      .Banks(Banks), .GridBits(GridBits), .AddressBits(AddressBits), .PayloadBits(PayloadBits), .IdBits(TableBits)
  ) u_receiver (
      .clk_i, .rst_ni, .load_i(load[node_pkg::Arrivals]), .load_index_i(index[TableBits-1:0]),
      .load_entry_i(entry[16+node_pkg::PartBits:0]), .interval_i(interval_q), .packet_valid_i(arrived_valid),
      .packet_ready_o(arrived_ready), .packets_i(arrived_packets), .write_valid_o(write_valid[Receiver]),
      .write_ready_i(write_ready[Receiver]), .write_access_o(write_accesses[Receiver*AccessBits+:AccessBits]),
      .write_effect_o(write_effects[Receiver*EffectBits+:EffectBits]), .write_data_o(write_data[Receiver*DataBits+:DataBits]),
      .stray_o(faults[5]));

  // The units. Spreading and interpolation work on their copies, and write only to report their end.
  localparam int CoefficientsBits = (Degree + 1) * (WeightBits + GuardBits + 2);
  localparam int PieceBits = stencil_pkg::PointBits + SegmentBits;
  logic [2:0] load_weights;  // An index is {table, piece}, with 16 bits for the piece.

  assign load_weights = 3'(load[node_pkg::Weights]) << index[17:16];
  assign {write_accesses[Spread*AccessBits+:AccessBits], write_data[Spread*DataBits+:DataBits]} = '0;
  assign {write_accesses[Interpolate*AccessBits+:AccessBits], write_data[Interpolate*DataBits+:DataBits]} = '0;
  assign {runner_idle[node_pkg::Spread], runner_idle[node_pkg::Interpolate]} = 2'b11;
  assign {runner_idle[node_pkg::Adder], runner_idle[node_pkg::Sender]} = 2'b11;

  spread_feeder #(
      .PositionBits(PositionBits), .SegmentBits(SegmentBits), .Degree(Degree), .GuardBits(GuardBits),
      .WeightBits(WeightBits), .ChargeBits(ChargeBits), .GridBits(GridBits), .TableDepth(TableDepth), .Depth(SpreadDepth),
      .RowPoints(SpreadRowPoints), .Engines(SpreadEngines), .Units(SpreadUnits), .Copies(SpreadCopies), .Banks(Banks),
      .CopyBits(CopyBits), .AtomBits(AtomBits)
  ) u_spread (
      .clk_i, .rst_ni, .load_weights_i(load_weights[0]), .load_piece_i(index[PieceBits-1:0]),
      .load_coefficients_i(entry[CoefficientsBits-1:0]), .load_atom_i(load[node_pkg::Atoms] && !entry[161]),
      .load_index_i(index), .load_entry_i(entry[160:0]), .valid_i(job_valid[node_pkg::Spread]),
      .ready_o(job_ready[node_pkg::Spread]), .descriptor_i(descriptors[node_pkg::Spread][StencilTaskBits-1:0]),
      .write_valid_o(write_valid[Spread]), .write_ready_i(write_ready[Spread]),
      .write_effect_o(write_effects[Spread*EffectBits+:EffectBits]), .overflow_o(faults[1]), .sums_wanted_i(sums_wanted),
      .sums_read_i(sums_read), .read_indices_i(read_indices), .sums_clear_i(sums_clear),
      .clear_indices_i(clear_indices), .own_words_i(own_words), .sums_o(sums));

  interpolate_feeder #(
      .PositionBits(PositionBits), .SegmentBits(SegmentBits), .Degree(Degree), .GuardBits(GuardBits),
      .WeightBits(WeightBits), .ChargeBits(ChargeBits), .GridBits(GridBits), .ForceBits(ForceBits),
      .TableDepth(TableDepth), .Depth(InterpolateDepth), .RowPoints(InterpolateRowPoints), .Engines(InterpolateEngines),
      .Units(InterpolateUnits), .Copies(InterpolateCopies), .Banks(Banks), .CopyBits(CopyBits), .AtomBits(AtomBits)
  ) u_interpolate (
      .clk_i, .rst_ni, .load_weights_i(load_weights[2:1]), .load_piece_i(index[PieceBits-1:0]),
      .load_coefficients_i(entry[CoefficientsBits-1:0]), .load_atom_i(load[node_pkg::Atoms] && entry[161]),
      .load_index_i(index), .load_entry_i(entry[160:0]), .look_i(look[node_pkg::Results]), .result_o(result),
      .valid_i(job_valid[node_pkg::Interpolate]), .ready_o(job_ready[node_pkg::Interpolate]),
      .descriptor_i(descriptors[node_pkg::Interpolate][StencilTaskBits-1:0]), .write_valid_o(write_valid[Interpolate]),
      .write_ready_i(write_ready[Interpolate]), .write_effect_o(write_effects[Interpolate*EffectBits+:EffectBits]),
      .mirror_write_i(mirror_write), .write_indices_i(mirror_indices), .write_words_i(stored_words));

  if (ConvolutionMultipliers > 0) begin : g_convolution
    localparam int Lines = ConvolutionMultipliers < Banks ? ConvolutionMultipliers : Banks;

    convolution_feeder #(
        .Banks(Banks), .Lines(Lines), .Positions(ConvolutionMultipliers / Lines), .GridBits(GridBits),
        .SlotBits(SlotBits), .KernelBits(KernelBits), .Depth(ConvolutionDepth), .TapBits(DescriptorBits),
        .TileBits(DescriptorBits), .AddressBits(AddressBits)
    ) u_feeder (
        .clk_i, .rst_ni, .load_i(load[node_pkg::Taps]), .load_index_i(index[DescriptorBits-1:0]),
        .load_tap_i(entry[KernelBits-1:0]), .valid_i(job_valid[node_pkg::Convolution]),
        .ready_o(job_ready[node_pkg::Convolution]), .descriptor_i(descriptors[node_pkg::Convolution]),
        .last_i(job_last[node_pkg::Convolution]), .idle_o(runner_idle[node_pkg::Convolution]),
        .stored_i(stored), .stored_indices_i(stored_indices), .stored_words_i(stored_words),
        .write_valid_o(write_valid[Convolution]), .write_ready_i(write_ready[Convolution]),
        .write_access_o(write_accesses[Convolution*AccessBits+:AccessBits]),
        .write_effect_o(write_effects[Convolution*EffectBits+:EffectBits]),
        .write_data_o(write_data[Convolution*DataBits+:DataBits]), .overflow_o(faults[2]));
  end else begin : g_no_convolution
    assign {job_ready[node_pkg::Convolution], runner_idle[node_pkg::Convolution], faults[2]} = 3'b010;
    assign write_valid[Convolution] = 1'b0;
    assign {write_accesses[Convolution*AccessBits+:AccessBits], write_effects[Convolution*EffectBits+:EffectBits]} = '0;
    assign write_data[Convolution*DataBits+:DataBits] = '0;
  end

  if (FftMultipliers > 0) begin : g_fft
    fft_feeder #(
        .Banks(Banks), .Multipliers(FftMultipliers), .GridBits(GridBits), .KernelBits(KernelBits),
        .TwiddleBits(TwiddleBits), .Radix2(Radix2), .Radix3(Radix3), .Radix5(Radix5), .Depth(FftDepth),
        .SlotBits(LineBits), .CodeBits(DescriptorBits), .FactorIndexBits(DescriptorBits), .AddressBits(AddressBits)
    ) u_feeder (
        .clk_i, .rst_ni, .load_code_i(load[node_pkg::FftCode]), .load_factor_i(load[node_pkg::FftFactors]),
        .load_index_i(index), .load_entry_i(entry), .valid_i(job_valid[node_pkg::Fft]), .ready_o(job_ready[node_pkg::Fft]),
        .descriptor_i(descriptors[node_pkg::Fft][300:0]), .last_i(job_last[node_pkg::Fft]),
        .idle_o(runner_idle[node_pkg::Fft]),
        .stored_i(stored), .stored_indices_i(stored_indices), .stored_words_i(stored_words),
        .write_valid_o(write_valid[Fft]), .write_ready_i(write_ready[Fft]),
        .write_access_o(write_accesses[Fft*AccessBits+:AccessBits]), .write_effect_o(write_effects[Fft*EffectBits+:EffectBits]),
        .write_data_o(write_data[Fft*DataBits+:DataBits]), .overflow_o(faults[3]));
  end else begin : g_no_fft
    assign {job_ready[node_pkg::Fft], runner_idle[node_pkg::Fft], faults[3]} = 3'b010;
    assign write_valid[Fft] = 1'b0;
    assign {write_accesses[Fft*AccessBits+:AccessBits], write_effects[Fft*EffectBits+:EffectBits]} = '0;
    assign write_data[Fft*DataBits+:DataBits] = '0;
  end

  adder_unit #(.Banks(Banks), .Lanes(AdderLanes), .GridBits(GridBits), .KernelBits(KernelBits), .Depth(AdderDepth)) u_adder (
      .clk_i, .rst_ni, .valid_i(job_valid[node_pkg::Adder]), .ready_o(job_ready[node_pkg::Adder]),
      .descriptor_i(descriptors[node_pkg::Adder][150:0]), .read_valid_o(read_valid[AdderReads]),
      .read_ready_i(read_ready[AdderReads]), .read_access_o(read_accesses[AdderReads*AccessBits+:AccessBits]),
      .fetched_i(fetched[AdderReads]), .fetched_data_i(fetched_data),
      .write_valid_o(write_valid[Adder]), .write_ready_i(write_ready[Adder]),
      .write_access_o(write_accesses[Adder*AccessBits+:AccessBits]), .write_effect_o(write_effects[Adder*EffectBits+:EffectBits]),
      .write_data_o(write_data[Adder*DataBits+:DataBits]));

  always_ff @(posedge clk_i) trace_busy_o <= rst_ni && |{job_holds, ~runner_idle, holds_packets, fetched, written};
endmodule
