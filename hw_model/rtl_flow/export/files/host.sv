`default_nettype none

// The host of one node. It writes node<Node>.program.hex and .data.hex to the port, and later checks .forces.hex.
// Each line of these has an address, and the word to write or to expect.
module host #(
    parameter int Node = 0,
    parameter int ResponseBits = 128,
    parameter int ResultBits = 128
) (
    input  wire                     clk_i,
    input  wire                     rst_ni,
    output logic                    loaded_o,      // Only the write that starts the run is left.
    input  wire                     all_loaded_i,  // A node must get no packet before it is loaded.
    input  wire                     all_done_i,
    output logic                    checked_o,
    output int                      results_o,
    output logic                    valid_o,
    input  wire                     ready_i,
    output logic                    write_o,
    output logic [            31:0] address_o,
    output logic [            63:0] data_o,
    input  wire                     response_valid_i,
    input  wire  [ResponseBits-1:0] response_i
);
  int file;
  logic [31:0] address;
  logic [63:0] word;
  logic [ResultBits-1:0] expected;

  // Each task starts and ends at a falling edge, when nothing else changes.
  task offer(input logic is_write);
    {valid_o, write_o, address_o, data_o} = {1'b1, is_write, address, word};
    #1;
    while (ready_i !== 1'b1) begin
      @(negedge clk_i);
      #1;
    end
    @(negedge clk_i);
    valid_o = 1'b0;
  endtask

  task read;
    offer(1'b0);
    while (response_valid_i !== 1'b1) @(negedge clk_i);
  endtask

  task open(input string kind);
    file = $fopen($sformatf("node%0d.%s.hex", Node, kind), "r");
    if (file == 0) $fatal(1, "cannot open node%0d.%s.hex", Node, kind);
  endtask

  task load(input string kind);
    open(kind);
    while ($fscanf(file, "%h %h", address, word) == 2) begin
      // Piece 0 of table Words, with its bit for the start.
      if (address[31:24] == 8'h10 && word[56]) loaded_o = 1'b1;
      while (loaded_o && !all_loaded_i) @(negedge clk_i);
      offer(1'b1);
    end
    $fclose(file);
  endtask

  initial begin
    {loaded_o, checked_o, valid_o, write_o, address_o, data_o} = '0;
    results_o = 0;
    @(posedge rst_ni);
    @(negedge clk_i);
    load("program");
    load("data");
    if (!loaded_o) $fatal(1, "node%0d.data.hex does not start the run", Node);
    while (all_done_i !== 1'b1) @(negedge clk_i);

    address = '0;
    read;
    if (response_i[6:5] !== 2'b00) $fatal(1, "node %0d had a stray packet, or counted past a target", Node);

    open("forces");
    while ($fscanf(file, "%h %h", address, expected) == 2) begin
      read;
      results_o++;
      if (response_i[ResultBits-1:0] !== expected)
        $fatal(1, "mismatch: node %0d has %h, and line %0d of node%0d.forces.hex has %h", Node,
               response_i[ResultBits-1:0], results_o, Node, expected);
    end
    $fclose(file);
    checked_o = 1'b1;
  end
endmodule
