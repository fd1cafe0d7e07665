#include "cli/command.hpp"

namespace farsim {

// Each is defined in the file of its name.
Command run_command();
Command compare_command();
Command forces_command();
Command solvate_command();
Command tune_command();
Command design_command();
Command sweep_command();
Command report_command();
Command price_command();
Command cosim_command();
Command bench_command();
Command synth_command();
Command export_command();
Command config_command();
Command replay_command();

const std::vector<Command>& commands() {
  static const std::vector<Command> all{
      run_command(),      //
      compare_command(),  //
      forces_command(),   //
      solvate_command(),  //
      tune_command(),     //
      design_command(),   //
      sweep_command(),    //
      report_command(),   //
      price_command(),    //
      cosim_command(),    //
      bench_command(),    //
      synth_command(),    //
      export_command(),   //
      config_command(),   //
      replay_command(),   //
  };
  return all;
}

}  // namespace farsim
