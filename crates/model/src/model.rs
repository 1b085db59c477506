//! A model: fields, couplings and the top-degree part of a potential.

use std::{
    fs,
    io::Read,
    path::Path,
    sync::{Arc, OnceLock},
};

use crate::{
    Eigen, Error, Potential, QuarticTensor, decode_text, definitions, fields::Fields, file::File,
    gauge::Gauge, limits, parser::check_size, text::normalise, top_degree::TopDegree,
};

/// A model file, read and checked. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Model(Arc<Data>);

#[derive(Debug)]
struct Data {
    text: String,
    name: String,
    title: Option<String>,
    reference: Option<String>,
    eigen: Eigen,
    formula: String,
    abbreviations: Vec<(String, String)>,
    fields: Fields,
    top: TopDegree,
    gauge: Gauge,
    real_potential: OnceLock<Potential>,
}

impl Model {
    /// Reads the text of a model file. Errors call it `origin`.
    ///
    /// # Errors
    /// For any mistake in the file, and past one of the [`limits`].
    pub fn parse(text: &str, origin: &str) -> Result<Self, Error> {
        let model = check_size(text.len()).and_then(|()| Self::from_text(&normalise(text)));
        model.map_err(|error| error.within(origin))
    }

    /// Reads a model file in any encoding that [`decode_text`] takes.
    ///
    /// # Errors
    /// If the file cannot be read, and as for [`parse`](Self::parse).
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let load = || {
            let mut bytes = Vec::new();
            fs::File::open(path)
                .and_then(|file| {
                    file.take(limits::FILE_BYTES as u64 + 1)
                        .read_to_end(&mut bytes)
                })
                .map_err(|error| {
                    let cause = format!("cannot read the model file: {error}");
                    Error::new(cause, "check the path and its permissions")
                })?;
            check_size(bytes.len())?;
            Self::from_text(&decode_text(&bytes)?)
        };
        load().map_err(|error| error.within(&path.display().to_string()))
    }

    fn from_text(text: &str) -> Result<Self, Error> {
        let file = File::parse(text)?;
        let (fields, mut scope) = Fields::declare(&file, text.len())?;
        definitions::bind_all(&file.definitions, &mut scope)?;
        let gauge = Gauge::new(&fields)?;
        let top = TopDegree::new(&file.potential, &fields, &gauge, &mut scope)?;
        Ok(Self(Arc::new(Data {
            text: text.to_owned(),
            name: file.name,
            title: file.title,
            reference: file.reference,
            eigen: file.eigen,
            formula: file.potential.value,
            abbreviations: (file.definitions.into_iter())
                .map(|(name, expression)| (name.value, expression.value))
                .collect(),
            fields,
            top,
            gauge,
            real_potential: OnceLock::new(),
        })))
    }

    /// The name. It holds only letters, digits and `- _ . +`, and starts with a letter or a digit.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The title, on one line.
    pub fn title(&self) -> Option<&str> {
        self.0.title.as_deref()
    }

    /// Where the model was published, on one line.
    pub fn reference(&self) -> Option<&str> {
        self.0.reference.as_deref()
    }

    /// The full text of the file, with `\n` for line ends.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The potential as the file writes it.
    pub fn formula(&self) -> &str {
        &self.0.formula
    }

    /// The names and expressions of `[define]`, in the order of the file.
    pub fn abbreviations(&self) -> &[(String, String)] {
        &self.0.abbreviations
    }

    /// The characteristic polynomial that is meant unless the user asks for the other.
    pub fn eigen(&self) -> Eigen {
        self.0.eigen
    }

    /// What the user should know, such as that terms of lower degree were dropped.
    pub fn notes(&self) -> &[String] {
        &self.0.top.notes
    }

    /// The real couplings: the parameters, then `X_re` and `X_im` for each complex parameter `X`.
    pub fn couplings(&self) -> &[String] {
        &self.0.fields.couplings
    }

    /// Whether this entry of [`couplings`](Self::couplings) occurs in the top-degree part.
    ///
    /// One that does not, such as a mass, changes no result and needs no value.
    pub fn depends_on(&self, coupling: usize) -> bool {
        self.0.top.occurs.get(coupling) == Some(&true)
    }

    /// The SU(2) doublets.
    pub fn doublets(&self) -> &[String] {
        &self.0.fields.doublets
    }

    /// The real singlets.
    pub fn real_fields(&self) -> &[String] {
        &self.0.fields.real
    }

    /// The complex singlets.
    pub fn complex_fields(&self) -> &[String] {
        &self.0.fields.complex
    }

    /// The degree of the potential in the fields. It is even and positive.
    pub fn order(&self) -> usize {
        self.0.top.order
    }

    /// The mathematics as canonical text: the fields, the couplings and the expanded potential.
    ///
    /// It does not depend on the name, title, comments, layout, abbreviations or lower-order terms.
    /// Published tables are looked up by its hash, so it never changes.
    pub fn content(&self) -> String {
        let fields = &self.0.fields;
        let mut content = String::new();
        for (key, names) in [
            ("doublets", &fields.doublets),
            ("real_fields", &fields.real),
            ("complex_fields", &fields.complex),
            ("couplings", &fields.couplings),
        ] {
            content += &format!("{key}: {}\n", names.join(" "));
        }
        let potential = self.invariant_potential();
        for (couplings, form) in &potential.parts {
            for (monomial, coefficient) in form {
                content += &format!("{} {}", coefficient.re, coefficient.im);
                let names = fields.couplings.iter().chain(&potential.variables);
                for (name, power) in names.zip(couplings.iter().chain(monomial)) {
                    if *power > 0 {
                        content += &format!(" {name}^{power}");
                    }
                }
                content.push('\n');
            }
        }
        content
    }

    /// The potential in gauge invariants.
    ///
    /// The variables are K_ab = φ_a†φ_b row by row, the real singlets, and then S and conj(S) for
    /// each complex singlet S.
    pub fn invariant_potential(&self) -> &Potential {
        &self.0.top.potential
    }

    /// The potential in gauge-fixed real fields. Its coefficients are real.
    ///
    /// The first doublet is (0, x), and any other complex component is x + iy. The variables are that
    /// x, the neutral components of the other doublets, the real singlets, the complex singlets, and
    /// last the charged components.
    pub fn real_potential(&self) -> &Potential {
        let fix = || self.0.gauge.fix(self.invariant_potential());
        self.0.real_potential.get_or_init(fix)
    }

    /// The tensor Q_ijkl of [`real_potential`](Self::real_potential).
    pub fn tensor(&self) -> QuarticTensor {
        QuarticTensor::new(self.real_potential())
    }
}
