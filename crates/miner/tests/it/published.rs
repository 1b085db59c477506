//! The tables in `output/` are those of the catalogue's model files.

use miner_charpoly::{InMemory, Job, mine, verify};
use miner_model::{Eigen, Model, catalogue_names};
use miner_table::{Table, file_name};

use crate::support::repository;

#[test]
fn each_published_table_is_what_its_model_file_gives() {
    // The general model is out of reach, and this one takes too long to mine in every test run.
    let (absent, only_verified) = ("3hdm", "3hdm-z3-cpv");
    for name in catalogue_names().filter(|name| *name != absent) {
        let model = Model::load(repository(&format!("models/{name}.toml"))).unwrap();
        let has_e = model.eigen() == Eigen::H && model.order() == 4;
        for eigen in [model.eigen()].into_iter().chain(has_e.then_some(Eigen::E)) {
            let fixed = vec![None; model.couplings().len()];
            let table =
                Table::read(repository("output").join(file_name(&model, eigen, &fixed, None)))
                    .unwrap();
            assert_eq!(table.model().text(), model.text(), "{name}");
            let job = Job::new(model.clone(), eigen, fixed, None).unwrap();
            assert!(
                verify(&job, table.polynomial(), 1).unwrap().ok,
                "{name} {eigen}"
            );
            if name != only_verified {
                assert!(
                    *table.polynomial() == mine(&job, &InMemory).unwrap(),
                    "{name} {eigen}: run scripts/mine-catalogue.sh"
                );
            }
        }
    }
}
