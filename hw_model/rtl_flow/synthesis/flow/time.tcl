# Prints the longest path of netlist.v, with an ideal clock, no wires, and no time spent outside the ports.
read_liberty cells.lib
set_cmd_units -time ns
read_verilog netlist.v
link_design block
set period 1000
create_clock -name clock -period $period clk_i
set_input_delay 0 -clock clock [delete_from_list [all_inputs] [get_ports clk_i]]
set_output_delay 0 -clock clock [all_outputs]
report_checks -digits 3 -fields fanout
puts "least period [expr {$period - [worst_slack]}]"
