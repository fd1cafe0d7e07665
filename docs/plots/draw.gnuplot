# Draws this folder's plots from the studies in configs/sweeps, each run into a folder of its own name.
# In the folder that holds those: gnuplot PATH/TO/draw.gnuplot

set datafile separator comma
set datafile columnheaders
set datafile missing NaN
set terminal svg size 720,400 font "sans-serif,13" background "white"
set border 3
set tics nomirror
set grid linetype 1 linecolor "#e0e0e0"
set key outside right top reverse Left samplen 2
array colours[4] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"]
set for [i=1:4] linetype i linecolor rgb colours[i] linewidth 2 pointtype 7 pointsize 0.6

micros(_) = column("timing.total_ns") / 1000
by(solver) = strcol("method.solver") eq solver
only(wanted, value) = wanted ? value : NaN
word_of(list, i) = word(list, i) + 0
table(study) = study . "/results.csv"

# The solver is the last axis, so a design's convolution stands on the row before its FFT.
set output "crossover.svg"
set multiplot layout 1,2 margins 0.10, 0.80, 0.14, 0.90 spacing 0.06
set logscale x
set xrange [2:200]
set xtics (2.5, 10, 40, 160)
set yrange [0.8:1.7]
set xlabel "hop latency, ns"
set ylabel "FFT's time over the convolution's"
set object 1 rectangle from graph 0, first 1/1.1 to graph 1, first 1.1 fillcolor "#e8e8e8" fillstyle solid noborder behind
set label 1 "convolution wins" at graph 0.03, 0.96
set label 2 "FFT wins" at graph 0.97, 0.07 right
rates = "716.8 179.2 44.8 11.2"
unset key
do for [load in "0 0.75"] {
  set title load eq "0" ? "Idle links" : "Links 75% taken by other traffic"
  plot for [i=1:4] table("crossover") using "machine.link.hop_ns":(by("convolution") ? (before = micros(0), NaN) : \
    only(abs(column("machine.link.gbps") - word_of(rates, i)) < 0.1 && column("machine.link.background_load") == load + 0, \
    micros(0) / before)) smooth unique with linespoints linetype i title word(rates, i) . " Gb/s"
  unset ylabel
  set key at screen 0.99, 0.85
}
unset multiplot
unset object 1
unset label
unset title
set key outside right top
set autoscale

set output "scaling.svg"
set logscale xy
set xtics (8, 32, 64, 128, 512, 1024, 4096)
set ytics (1, 2, 5, 10, 20)
set xrange [6:5500]
set yrange [1:25]
set xlabel "nodes"
set ylabel "total time, µs"
nodes(torus) = (a = strstrt(torus, "x"), rest = torus[a+1:], b = strstrt(rest, "x"), torus[:a-1] * rest[:b-1] * rest[b+1:])
plot for [solver in "convolution fft"] table("scaling") \
  using (nodes(strcol("machine.torus"))):(only(by(solver), micros(0))) smooth unique with linespoints title solver

set output "widths.svg"
unset logscale x
set autoscale
set xtics auto
set ytics auto
set format y "%.0e"
set xlabel "a node's logic, million gates (weights and taps of 12, 16, 20 and 24 bits)"
set ylabel "arithmetic error, by convolution"
plot for [bits in "20 24 28 32"] table("widths") using (column("cost.logic_gates") / 1e6): \
  (only(by("convolution") && column("precision.grid_bits") == bits + 0, column("error.arithmetic"))) \
  smooth unique with linespoints title bits . "-bit grid"

set output "base-grid.svg"
set xlabel "total time by convolution, µs (grids of 24³, 32³, 40³ and 48³)"
set ylabel "total error"
plot for [base in "2.5 2.0 1.8 1.63"] table("base-grid") using (micros(0)): \
  (only(by("convolution") && abs(column("method.base") - base) < 0.01, column("error.total"))) \
  smooth unique with linespoints title "base " . base

set output "pipelines.svg"
unset logscale y
set logscale x
set format y "%g"
set yrange [0:*]
set xtics (1, 2, 5, 10, 20, 50)
set xlabel "a node's logic, million gates (16, 64, 256 and 1,024 multipliers)"
set ylabel "total time, µs (convolution solid, FFT dashed)"
counts = "16 64 256 1024"
plot for [i=1:4] for [dash=1:2] table("pipelines") using (column("cost.logic_gates") / 1e6): \
  (only(by(word("convolution fft", dash)) && column("machine.spread.pipelines") == word_of(counts, i), micros(0))) \
  smooth unique with linespoints linetype i dashtype dash title (dash == 2 ? "" : word(counts, i) . " pipelines")
